package dev.ringway.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.util.StringUtils;

/** The ways to find a key that properties can name. */
final class RequestKeys {
  private RequestKeys() {}

  static RequestKey header(String name) {
    return request -> request.getHeaders() == null ? null : request.getHeaders().getFirst(name);
  }

  /**
   * Reads the header itself, because Spring's request data takes {@code a=1; b=2} for one cookie.
   */
  static RequestKey cookie(String name) {
    return request -> {
      HttpHeaders headers = request.getHeaders();
      for (String line :
          headers == null ? List.<String>of() : headers.getOrEmpty(HttpHeaders.COOKIE)) {
        for (String pair : StringUtils.tokenizeToStringArray(line, ";")) {
          String value = valueIfNamed(name, pair);
          if (value != null) {
            return value;
          }
        }
      }
      return request.getCookies() == null ? null : request.getCookies().getFirst(name);
    };
  }

  static RequestKey queryParameter(String name) {
    return request -> {
      for (String pair : StringUtils.tokenizeToStringArray(request.getUrl().getRawQuery(), "&")) {
        String value = valueIfNamed(name, URLDecoder.decode(pair, UTF_8));
        if (value != null) {
          return value;
        }
      }
      return null;
    };
  }

  /** Returns the first key that is not empty. */
  static RequestKey firstOf(List<RequestKey> sources) {
    return request -> {
      for (RequestKey source : sources) {
        String key = source.of(request);
        if (key != null && !key.isEmpty()) {
          return key;
        }
      }
      return null;
    };
  }

  private static @Nullable String valueIfNamed(String name, String pair) {
    return pair.startsWith(name) && pair.startsWith("=", name.length())
        ? pair.substring(name.length() + 1)
        : null;
  }
}
