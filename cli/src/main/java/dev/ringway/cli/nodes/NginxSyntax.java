package dev.ringway.cli.nodes;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits an nginx configuration into directives, by nginx's rules for quotes and comments. */
final class NginxSyntax {
  /** A directive's name and arguments, and the directives in its braces if it has any. */
  record Directive(long line, List<String> words, List<Directive> block) {
    String name() {
      return words.isEmpty() ? "" : words.get(0);
    }
  }

  private static final int MAX_DEPTH = 64;
  private static final Pattern LUA_LONG_BRACKET = Pattern.compile("(?:--)?\\[(=*+)\\[");

  private final Document document;
  private final String text;
  private int at;
  private long line = 1;

  private NginxSyntax(Document document) {
    this.document = document;
    this.text = document.text();
  }

  static List<Directive> parse(Document document) {
    return new NginxSyntax(document).directives();
  }

  private List<Directive> directives() {
    Deque<Directive> open = new ArrayDeque<>();
    open.push(new Directive(1, List.of(), new ArrayList<>()));
    List<String> words = new ArrayList<>();
    long start = line;
    while (skipBlanks()) {
      char c = text.charAt(at);
      start = words.isEmpty() ? line : start;
      if (c == ';' || c == '{') {
        Directive directive = new Directive(start, List.copyOf(words), new ArrayList<>());
        open.element().block().add(directive);
        words.clear();
        take();
        if (c == '{' && directive.name().endsWith("_by_lua_block")) {
          skipLua(start);
        } else if (c == '{') {
          open.push(directive);
        }
        if (open.size() > MAX_DEPTH) {
          throw document.error(line, "blocks are nested deeper than the limit of " + MAX_DEPTH);
        }
      } else if (c != '}') {
        words.add(word());
      } else if (open.size() == 1) {
        throw document.error(line, "this '}' closes nothing");
      } else if (!words.isEmpty()) {
        throw document.error(start, "a ';' is missing");
      } else {
        open.pop();
        take();
      }
    }
    if (open.size() > 1) {
      throw document.error(open.element().line(), "this block is never closed");
    }
    return open.element().block();
  }

  /**
   * Moves past the brace that closes a block of Lua, whose strings and comments may hold others.
   */
  private void skipLua(long start) {
    Matcher bracket = LUA_LONG_BRACKET.matcher(text);
    for (int depth = 1; depth > 0; ) {
      if (at == text.length()) {
        throw document.error(start, "this block is never closed");
      }
      char c = text.charAt(at);
      if (bracket.region(at, text.length()).lookingAt()) {
        skipPast("]" + bracket.group(1) + "]");
      } else if (text.startsWith("--", at)) {
        skipPast("\n");
      } else if (c == '"' || c == '\'') {
        word();
      } else {
        depth += take() == '{' ? 1 : c == '}' ? -1 : 0;
      }
    }
  }

  private void skipPast(String end) {
    int found = text.indexOf(end, at);
    for (int stop = found < 0 ? text.length() : found + end.length(); at < stop; ) {
      take();
    }
  }

  /** Moves past blanks and comments, and returns whether any text is left. */
  private boolean skipBlanks() {
    for (boolean comment = false; at < text.length(); take()) {
      char c = text.charAt(at);
      comment = c == '#' || (comment && c != '\n');
      if (!comment && !isBlank(c)) {
        return true;
      }
    }
    return false;
  }

  private String word() {
    long start = line;
    char quote = text.charAt(at) == '"' || text.charAt(at) == '\'' ? take() : 0;
    StringBuilder word = new StringBuilder();
    while (at < text.length()) {
      char c = text.charAt(at);
      boolean variable = c == '{' && at > 0 && text.charAt(at - 1) == '$';
      if (quote == 0 && (isBlank(c) || c == ';' || (c == '{' && !variable))) {
        return word.toString();
      }
      if (take() == quote && quote != 0) {
        return word.toString();
      }
      word.append(c == '\\' && at < text.length() ? take() : c);
    }
    throw document.error(start, "a quote is never closed");
  }

  private char take() {
    char c = text.charAt(at++);
    line += c == '\n' ? 1 : 0;
    return c;
  }

  private static boolean isBlank(char c) {
    return Character.isWhitespace(c) || c == '\u00A0';
  }
}
