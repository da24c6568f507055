package org.qosbind.internal.runtime.outcome;

import java.lang.reflect.Method;
import java.time.Clock;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the response out of an HTTP client's exception. None of the clients is a dependency, and
 * each application may load its own, so they are known only by name.
 */
final class ClientExceptions {
  private ClientExceptions() {}

  /** The outermost status. A wrapper may repeat it without the headers, as Feign's does. */
  static HttpReply replyIn(List<Throwable> causes, Clock clock) {
    HttpReply found = HttpReply.NONE;
    for (Throwable cause : causes) {
      for (Class<?> type = cause.getClass(); type != null; type = type.getSuperclass()) {
        HttpReply reply = reply(new Value(type, cause), clock);
        if (found.status() == 0
            || (reply.status() == found.status() && found.retryAfterMillis() < 0)) {
          found = reply;
        }
      }
    }
    return found;
  }

  private static HttpReply reply(Value thrown, Clock clock) {
    return switch (thrown.type().getName()) {
      case "org.springframework.web.client.RestClientResponseException" ->
          spring(thrown, "getResponseHeaders", clock);
      case "org.springframework.web.reactive.function.client.WebClientResponseException" ->
          spring(thrown, "getHeaders", clock);
      case "feign.FeignException" ->
          HttpReply.of(
              thrown.call("status").object(),
              HttpReply.retryAfterIn(thrown.call("responseHeaders").object()),
              clock);
      case "jakarta.ws.rs.WebApplicationException", "javax.ws.rs.WebApplicationException" -> {
        Value response = thrown.call("getResponse");
        yield HttpReply.of(
            response.call("getStatus").object(),
            response.call("getHeaderString", HttpReply.RETRY_AFTER).object(),
            clock);
      }
      default -> HttpReply.NONE;
    };
  }

  /** Spring 5 may have only the raw status, and Spring 7 has only the other. */
  private static HttpReply spring(Value thrown, String headers, Clock clock) {
    Object status = thrown.call("getStatusCode").call("value").object();
    return HttpReply.of(
        status != null ? status : thrown.call("getRawStatusCode").object(),
        thrown.call(headers).call("getFirst", HttpReply.RETRY_AFTER).object(),
        clock);
  }

  /** An object with its declared type, since its own class need not be public. */
  private record Value(Class<?> type, @Nullable Object object) {
    private static final Value NONE = new Value(Object.class, null);

    /** Nothing, where this version lacks the method or it throws. */
    Value call(String name, String... arguments) {
      if (object == null) {
        return NONE;
      }
      try {
        Class<?>[] types = new Class<?>[arguments.length];
        Arrays.fill(types, String.class);
        Method method = type.getMethod(name, types);
        return new Value(method.getReturnType(), method.invoke(object, (Object[]) arguments));
      } catch (ReflectiveOperationException | LinkageError e) {
        return NONE;
      }
    }
  }
}
