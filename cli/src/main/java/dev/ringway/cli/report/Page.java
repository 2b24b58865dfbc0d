package dev.ringway.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.analysis.Balance;
import dev.ringway.cli.output.Json;
import dev.ringway.cli.output.Visible;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;

/**
 * One self-contained page. Tables and charts are plain markup; a script draws the maps and follows
 * the pointer. The page's own policy lets no other script run and nothing be fetched. Addresses
 * never appear, since a report gets passed around.
 */
final class Page {
  private final Palette palette;
  private final List<Html> figures = new ArrayList<>();
  private final List<Html> sections = new ArrayList<>();
  private final ObjectNode data = Json.object();

  Page(List<Node> nodes) {
    this.palette = new Palette(nodes);
    ArrayNode names = data.putArray("names");
    ArrayNode colours = data.putArray("colours");
    for (String name : palette.names()) {
      names.add(Visible.text(palette.shortName(name)));
      colours.add(palette.colour(name));
    }
  }

  Palette palette() {
    return palette;
  }

  /** Adds a headline figure. */
  void figure(String name, String value, String note) {
    figures.add(
        Html.of("<div><dt>{}</dt><dd><b>{}</b><span>{}</span></dd></div>", name, value, note));
  }

  void advice(List<String> sentences) {
    sections.add(
        Html.of(
            "<section class=\"advice\">{}</section>",
            Html.join(sentences.stream().map(sentence -> Html.of("<p>{}</p>", sentence)))));
  }

  void section(String heading, String note, Html body) {
    sections.add(
        Html.of("<section><h2>{}</h2><p class=\"note\">{}</p>\n{}</section>", heading, note, body));
  }

  /** Adds the map and the shares of one placement, or of two on either side of a change. */
  void placement(List<Placement> placements, List<Balance> balances, List<String> captions) {
    boolean change = placements.size() > 1;
    Balance latest = balances.get(balances.size() - 1);
    String shares =
        (change ? " Grey bars are from before." : "")
            + Wording.chance(latest)
                .map(chance -> " Shares are " + Wording.basis(latest.basis()) + ". " + chance)
                .orElse("");
    Html chart = ShareChart.of(balances, change ? "After" : "Share", palette);
    if (palette.isCrowded()) {
      section(
          change ? "Balance, before and after" : "Balance under " + captions.get(0),
          "How many nodes hold how much, and the fullest and the emptiest of them." + shares,
          chart);
      return;
    }
    KeyMap map = KeyMap.of(placements);
    map.addTo(data, palette);
    Html maps =
        Html.join(
            captions.stream()
                .map(
                    caption ->
                        Html.of(
                            """
                            <figure><canvas role="img" aria-label="Owners: {}"></canvas>
                            <figcaption><b>{}</b><span class="clip"></span></figcaption></figure>""",
                            caption,
                            caption)));
    String marks = map.ring() ? " Ranges that move stand out." : " Those that move are bright.";
    section(
        change ? "What moves" : "Who owns what",
        map.caption() + (change ? marks : "") + " Point at a node to see its own." + shares,
        Html.of(
            "<div class=\"placement {}\"><div class=\"maps {}\">{}</div>\n{}</div>",
            change ? "change" : "",
            map.ring() ? "ring" : "grid",
            maps,
            chart));
  }

  String render(String origin, String title, String subtitle) {
    String script = resource("report.js");
    return Html.of(
            resource("report.html"),
            sha256(script),
            title,
            new Html(resource("report.css")),
            title,
            subtitle,
            origin,
            Html.join(figures.stream()),
            Html.join(sections.stream()),
            // Inside a script element only '<' can end the data early.
            new Html(data.toString().replace("<", "\\u003c")),
            new Html(script))
        .markup();
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String sha256(String text) {
    try {
      return Base64.getEncoder()
          .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }
}
