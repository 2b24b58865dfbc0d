package dev.ringway.cli.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ringway.testing.Programs;
import dev.ringway.testing.ServerProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** Headless Chromium, driven by the few WebDriver calls that the tests need. */
final class Browser implements AutoCloseable {
  private final ObjectMapper json = new ObjectMapper();
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final ServerProcess driver;
  private final String session;

  Browser() {
    String chromium = Programs.require("chromium");
    String chromedriver = Programs.require("chromedriver");
    driver = ServerProcess.start((folder, port) -> List.of(chromedriver, "--port=" + port));
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--hide-scrollbars",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--user-data-dir=" + driver.folder().resolve("profile")));
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox");
    }
    Map<String, Object> wanted =
        Map.of(
            "goog:chromeOptions", Map.of("binary", chromium, "args", flags),
            "goog:loggingPrefs", Map.of("browser", "SEVERE"));
    session =
        "/session/"
            + post("/session", Map.of("capabilities", Map.of("alwaysMatch", wanted)))
                .get("sessionId")
                .asText();
  }

  void open(Path page, int width, String colourScheme) {
    resize(width, 900);
    devTools(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", colourScheme))));
    post(session + "/url", Map.of("url", page.toUri().toString()));
  }

  JsonNode evaluate(String expression) {
    return post(
        session + "/execute/sync", Map.of("script", "return " + expression, "args", List.of()));
  }

  /** Moves the mouse to a place in an element, given as fractions of its width and height. */
  void point(String selector, double x, double y) {
    JsonNode box = evaluate("document.querySelector(`" + selector + "`).getBoundingClientRect()");
    devTools(
        "Input.dispatchMouseEvent",
        Map.of(
            "type", "mouseMoved",
            "x", box.get("left").asDouble() + x * box.get("width").asDouble(),
            "y", box.get("top").asDouble() + y * box.get("height").asDouble()));
  }

  /** Returns what was logged since the last call: script errors, and loads that were refused. */
  List<String> complaints() {
    return post(session + "/se/log", Map.of("type", "browser")).findValuesAsText("message");
  }

  void screenshot(Path file) throws IOException {
    resize(
        evaluate("innerWidth").asInt(), evaluate("document.documentElement.offsetHeight").asInt());
    Files.createDirectories(file.getParent());
    Files.write(
        file,
        Base64.getDecoder()
            .decode(devTools("Page.captureScreenshot", Map.of()).get("data").asText()));
  }

  @Override
  public void close() {
    driver.close();
  }

  private void resize(int width, int height) {
    devTools(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1.5, "mobile", false));
  }

  private JsonNode devTools(String command, Map<String, ?> parameters) {
    return post(session + "/goog/cdp/execute", Map.of("cmd", command, "params", parameters));
  }

  private JsonNode post(String path, Map<String, ?> body) {
    try {
      HttpRequest request =
          HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + driver.port() + path))
              .timeout(Duration.ofMinutes(2))
              .POST(HttpRequest.BodyPublishers.ofString(json.writeValueAsString(body)))
              .build();
      HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
      if (response.statusCode() != 200) {
        throw new IllegalStateException(path + ": " + response.body());
      }
      return json.readTree(response.body()).get("value");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
