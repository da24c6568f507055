package org.qosbind.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Holds today's JSON to what the last release gave, which is in the module's {@code
 * src/test/resources/released}. Objects may gain fields; nothing else may differ.
 */
public final class ReleasedJson {
  /** Set by {@code .ci/pin} alone, which has the files written before they are compared. */
  private static final boolean PINNING = Boolean.getBoolean("qosbind.pin");

  private static final double TOLERANCE = 1e-7;
  private static final ObjectMapper JSON = new ObjectMapper();

  private ReleasedJson() {}

  /**
   * Compares with the file {@code <name>.json}.
   *
   * @param varying the names of fields that differ from run to run, of which only the type counts
   */
  public static void assertKept(String name, Object today, String... varying) throws IOException {
    Path file = Path.of("src/test/resources/released", name + ".json");
    JsonNode actual = JSON.readTree(JSON.writeValueAsString(today));
    blank(actual, Set.of(varying));
    if (PINNING) {
      Files.createDirectories(file.getParent());
      Files.writeString(file, actual.toPrettyString() + "\n");
    }
    assertThat(differences(JSON.readTree(file.toFile()), actual))
        .as("differences from %s", file)
        .isEmpty();
  }

  private static void blank(JsonNode node, Set<String> varying) {
    if (node instanceof ObjectNode object) {
      for (String field : varying) {
        if (object.has(field)) {
          object.put(field, "any " + object.get(field).getNodeType());
        }
      }
    }
    node.forEach(child -> blank(child, varying));
  }

  static List<String> differences(JsonNode released, JsonNode today) {
    List<String> found = new ArrayList<>();
    compare("", released, today, found);
    return found;
  }

  private static void compare(String path, JsonNode released, JsonNode today, List<String> found) {
    if (released.isObject() && today.isObject()) {
      for (var field : released.properties()) {
        compare(path + "/" + field.getKey(), field.getValue(), today.path(field.getKey()), found);
      }
    } else if (released.isArray() && today.isArray() && released.size() == today.size()) {
      for (int i = 0; i < released.size(); i++) {
        compare(path + "/" + i, released.get(i), today.get(i), found);
      }
    } else if (!isSameValue(released, today)) {
      found.add(path + " was " + released + ", is " + (today.isMissingNode() ? "gone" : today));
    }
  }

  private static boolean isSameValue(JsonNode released, JsonNode today) {
    if (released.isFloatingPointNumber() && today.isNumber()) {
      double value = released.doubleValue();
      return Math.abs(today.doubleValue() - value) <= TOLERANCE * Math.max(1, Math.abs(value));
    }
    return released.equals(today);
  }
}
