package org.qosbind.setups;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.StreamSupport;
import org.qosbind.setups.Driver.Fetched;

/** An engine's REST API on a loopback port. An error throws, with "HTTP", its status and body. */
final class RestEngine implements Driver {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String WORKER = "worker";

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final String url;

  RestEngine(int port) {
    url = "http://127.0.0.1:" + port + "/engine-rest";
  }

  String url() {
    return url;
  }

  @Override
  public void deploy(String xml) {
    String form =
        "--part\r\nContent-Disposition: form-data; name=\"p\"; filename=\"p.bpmn\"\r\n\r\n%s\r\n--part--\r\n";
    post("/deployment/create", "multipart/form-data; boundary=part", form.formatted(xml));
  }

  @Override
  public String start(String process, String region) {
    var body = Map.of("variables", Map.of("region", Map.of("value", region)));
    return post("/process-definition/key/" + process + "/start", body).get("id").asText();
  }

  @Override
  public List<String> calls(String instance) {
    JsonNode calls = get("/process-instance/" + instance + "/variables/calls");
    return List.of(calls.get("value").asText().split(" "));
  }

  @Override
  public void runJob(String instance) {
    String job = get("/job?processInstanceId=" + instance).at("/0/id").asText();
    post("/job/" + job + "/execute", Map.of());
  }

  @Override
  public List<Fetched> fetch(String topic) {
    var topics = List.of(Map.of("topicName", topic, "lockDuration", 600_000));
    var body = Map.of("workerId", WORKER, "maxTasks", 10, "topics", topics);
    return StreamSupport.stream(post("/external-task/fetchAndLock", body).spliterator(), false)
        .map(
            task ->
                new Fetched(
                    task.get("id").asText(),
                    task.get("priority").asLong(),
                    (Integer) task.get("retries").numberValue(),
                    task.at("/variables/url/value").asText()))
        .toList();
  }

  @Override
  public void fail(String externalTask, int retries) {
    var body = Map.of("workerId", WORKER, "errorMessage", "down", "retries", retries);
    post("/external-task/" + externalTask + "/failure", body);
  }

  @Override
  public void complete(String externalTask) {
    post("/external-task/" + externalTask + "/complete", Map.of("workerId", WORKER));
  }

  @Override
  public boolean hasExternalTask(String instance) {
    return !get("/external-task?processInstanceId=" + instance).isEmpty();
  }

  JsonNode get(String path) {
    return send(path, HttpRequest.newBuilder());
  }

  private JsonNode post(String path, Map<String, ?> body) {
    return post(path, "application/json", JSON.valueToTree(body).toString());
  }

  private JsonNode post(String path, String type, String body) {
    return send(
        path,
        HttpRequest.newBuilder().header("Content-Type", type).POST(BodyPublishers.ofString(body)));
  }

  private JsonNode send(String path, HttpRequest.Builder request) {
    request.uri(URI.create(url + path)).timeout(Duration.ofMinutes(2));
    try {
      var response = http.send(request.build(), BodyHandlers.ofString());
      if (response.statusCode() >= 300) {
        throw new IllegalStateException("HTTP " + response.statusCode() + " " + response.body());
      }
      return JSON.readTree(response.body());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
