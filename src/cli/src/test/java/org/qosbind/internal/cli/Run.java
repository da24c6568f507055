package org.qosbind.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;

/** One run of the command line. */
record Run(int code, String out, String err) {
  static final String FILES = "src/test/resources/";
  static final String NOTIFY = FILES + "notify.bpmn";
  static final String BY_SERVICE = FILES + "notify-by-service.bpmn";

  static Run run(String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code = Main.run(new PrintWriter(out), new PrintWriter(err), args);
    return new Run(code, out.toString(), err.toString());
  }

  /** Runs a command on the BPEL example, with its catalog and side file. */
  static Run loan(String... args) {
    Stream<String> files =
        Stream.of(
            FILES + "loan.bpel",
            "--catalog",
            FILES + "loan.csv",
            "--annotations",
            FILES + "loan.qos");
    return run(Stream.concat(Stream.of(args), files).toArray(String[]::new));
  }

  JsonNode entries() throws IOException {
    return new ObjectMapper().readTree(out).get("processes");
  }

  /** A number in the first outcome, which must be there. */
  double number(String pointer) throws IOException {
    JsonNode node = entries().get(0).at(pointer);
    assertThat(node.isNumber()).as("%s in %s%s", pointer, out, err).isTrue();
    return node.asDouble();
  }
}
