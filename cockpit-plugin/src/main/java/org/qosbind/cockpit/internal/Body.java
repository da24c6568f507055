package org.qosbind.cockpit.internal;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a POST names. Read strictly, so that a typing mistake never passes as another change. */
record Body(String taskId, String candidateId, Map<String, Double> values) {
  private static final ObjectReader JSON =
      new ObjectMapper()
          .reader()
          .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .with(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

  static Body parse(String text, boolean withValues) {
    List<String> fields =
        withValues ? List.of("taskId", "candidateId", "values") : List.of("taskId", "candidateId");
    JsonNode json = tree(text);
    if (!json.isObject()) {
      throw Refusal.badInput("The body must be a JSON object with the fields " + fields + ".");
    }
    json.fieldNames()
        .forEachRemaining(
            name -> {
              if (!fields.contains(name)) {
                throw Refusal.badInput("'" + name + "' is no field here. These are: " + fields);
              }
            });
    return new Body(
        id(json, "taskId"),
        id(json, "candidateId"),
        withValues ? numbers(json.path("values")) : Map.of());
  }

  private static JsonNode tree(String text) {
    try {
      return JSON.readTree(text);
    } catch (JsonProcessingException e) {
      var at = e.getLocation();
      throw Refusal.badInput(
          "The body is not valid JSON, or repeats a field"
              + (at == null
                  ? "."
                  : " (line %d, column %d).".formatted(at.getLineNr(), at.getColumnNr())));
    }
  }

  private static String id(JsonNode json, String field) {
    if (!json.path(field).isTextual()) {
      throw Refusal.badInput("'" + field + "' must be given, as a string.");
    }
    return json.path(field).textValue();
  }

  private static Map<String, Double> numbers(JsonNode json) {
    if (!json.isObject() || json.isEmpty()) {
      throw Refusal.badInput(
          "'values' must name at least one attribute, such as {\"cost\": 0.02}.");
    }
    Map<String, Double> values = new LinkedHashMap<>();
    json.fieldNames()
        .forEachRemaining(
            attribute -> {
              JsonNode value = json.path(attribute);
              if (!value.isNumber() || !Double.isFinite(value.doubleValue())) {
                throw Refusal.badInput("The value of '" + attribute + "' must be a finite number.");
              }
              values.put(attribute, value.doubleValue());
            });
    return values;
  }
}
