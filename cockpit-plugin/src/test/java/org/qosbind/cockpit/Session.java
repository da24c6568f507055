package org.qosbind.cockpit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.Map;

/** One user's HTTP session with {@link TestCockpit}. */
final class Session {
  private static final Map<String, Session> LOGGED_IN = new HashMap<>();

  private final CookieManager cookies = new CookieManager();
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).cookieHandler(cookies).build();
  private final String engine;

  record Answer(int status, String text) {
    JsonNode json() {
      try {
        return new ObjectMapper().readTree(text);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    JsonNode ok() {
      assertThat(status).as(text).isEqualTo(200);
      return json();
    }

    /** The message, once the answer is known to be this error and to hold nothing else. */
    String error(int expectedStatus, String type) {
      assertThat(status).as(text).isEqualTo(expectedStatus);
      assertThat(json().fieldNames()).toIterable().containsExactly("type", "message");
      assertThat(json().get("type").asText()).isEqualTo(type);
      assertThat(text).doesNotContain("Exception");
      return json().get("message").asText();
    }
  }

  /** Has a CSRF token, but no login. */
  Session(String engine) {
    this.engine = engine;
    send(request("/api/engine/engine/"));
  }

  static Session of(String user) {
    return LOGGED_IN.computeIfAbsent(user, id -> new Session("default").logIn(id));
  }

  Session logIn(String user) {
    send(request("/api/admin/auth/user/" + engine + "/login/cockpit")
            .header("X-XSRF-TOKEN", token())
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(
                BodyPublishers.ofString("username=" + user + "&password=" + TestCockpit.PASSWORD)))
        .ok();
    // A login starts a new session, whose token comes with the next GET.
    send(request("/api/engine/engine/"));
    return this;
  }

  Answer get(String definitionId) {
    return get(engine, definitionId);
  }

  Answer get(String engineName, String definitionId) {
    return plugin(engineName + "/definitions/" + definitionId);
  }

  Answer plugin(String path) {
    return send(request("/api/cockpit/plugin/qosbind/" + path));
  }

  Answer post(String definitionId, String route, String body) {
    return post(definitionId, route, body, token());
  }

  Answer post(String definitionId, String route, String body, String token) {
    HttpRequest.Builder request =
        request(
                "/api/cockpit/plugin/qosbind/%s/definitions/%s/%s"
                    .formatted(engine, definitionId, route))
            .header("Content-Type", "application/json")
            .POST(BodyPublishers.ofString(body));
    return send(token == null ? request : request.header("X-XSRF-TOKEN", token));
  }

  String token() {
    return cookies.getCookieStore().getCookies().stream()
        .filter(cookie -> cookie.getName().equals("XSRF-TOKEN"))
        .findFirst()
        .orElseThrow()
        .getValue();
  }

  private static HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(TestCockpit.get().url() + path));
  }

  private Answer send(HttpRequest.Builder request) {
    try {
      var response = client.send(request.build(), HttpResponse.BodyHandlers.ofString());
      return new Answer(response.statusCode(), response.body());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
