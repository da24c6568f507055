package org.qosbind.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReleasedJsonTest {
  private static final String RELEASED = "{'a': [{'share': 0.5, 'calls': 2}], 'b': null}";

  @Test
  void acceptsAddedFieldsAndRounding() throws IOException {
    assertThat(from("{'b': null, 'c': 1, 'a': [{'share': 0.50000000001, 'calls': 2, 'd': 1}]}"))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {'a': [{'share': 0.5, 'calls': 2}]}                | /b
          {'a': [{'part': 0.5, 'calls': 2}], 'b': null}      | /a/0/share
          {'a': [{'share': 0.501, 'calls': 2}], 'b': null}   | /a/0/share
          {'a': [{'share': '0.5', 'calls': 2}], 'b': null}   | /a/0/share
          {'a': [{'share': 0.5, 'calls': 2.0}], 'b': null}   | /a/0/calls
          {'a': [{'share': 0.5, 'calls': 2}, {}], 'b': null} | /a
          {'a': [], 'b': null}                               | /a
          """)
  void namesWhatWasRemovedRenamedOrChanged(String today, String path) throws IOException {
    assertThat(from(today)).singleElement().asString().startsWith(path + " was ");
  }

  private static List<String> from(String today) throws IOException {
    ObjectMapper json = new ObjectMapper();
    return ReleasedJson.differences(
        json.readTree(RELEASED.replace('\'', '"')), json.readTree(today.replace('\'', '"')));
  }
}
