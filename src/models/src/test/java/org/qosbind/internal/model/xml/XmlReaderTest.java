package org.qosbind.internal.model.xml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qosbind.internal.model.text.InputLimits;
import org.qosbind.internal.model.text.Mistake;

class XmlReaderTest {
  @Test
  void namesResolveByNamespaceWhateverThePrefix() {
    XmlElement child =
        read("<a xmlns:x='urn:x'>\n<x:b id='1' x:id='2'> t&lt;<![CDATA[&]]> </x:b></a>")
            .children()
            .get(0);
    assertThat(child.namespace()).isEqualTo("urn:x");
    assertThat(child.name()).isEqualTo("b");
    assertThat(child.line()).isEqualTo(2);
    assertThat(child.text()).isEqualTo("t<&");
    assertThat(child.attribute("id")).isEqualTo("1");
    assertThat(child.attribute("urn:x", "id")).isEqualTo("2");
    assertThat(child.attribute("other")).isNull();
  }

  @Test
  void aByteOrderMarkSetsTheEncoding() {
    assertThat(XmlReader.read("<a>é</a>".getBytes(UTF_16)).text()).isEqualTo("é");
  }

  @Test
  void aFaultNamesItsLine() {
    assertThatThrownBy(() -> read("<a>\n<b></a>"))
        .isInstanceOf(Mistake.class)
        .hasMessageStartingWith("not well-formed XML at line 2");
  }

  @Test
  void anEmptyFileIsRefused() {
    assertThatThrownBy(() -> read("")).isInstanceOf(Mistake.class);
  }

  @Test
  void nothingOutsideTheFileIsRead(@TempDir Path folder) throws Exception {
    AtomicInteger requests = new AtomicInteger();
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.incrementAndGet();
          exchange.sendResponseHeaders(200, -1);
          exchange.close();
        });
    server.start();
    try {
      String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/a";
      assertNothingIsTakenFrom(url);
      assertNothingIsTakenFrom(Files.writeString(folder.resolve("a"), "text").toUri().toString());
      assertThat(requests).hasValue(0);
      URI.create(url).toURL().openConnection(Proxy.NO_PROXY).getInputStream().close();
      assertThat(requests).hasValue(1);
    } finally {
      server.stop(0);
    }
  }

  private static void assertNothingIsTakenFrom(String address) {
    for (String xml :
        List.of(
            "<!DOCTYPE a SYSTEM '@'><a/>",
            "<!DOCTYPE a [<!ENTITY e SYSTEM '@'>]><a>&e;</a>",
            "<!DOCTYPE a [<!ENTITY % e SYSTEM '@'>%e;]><a/>")) {
      assertThatThrownBy(() -> read(xml.replace("@", address)))
          .hasMessage("line 1 has a DOCTYPE, which is not allowed. Remove it.");
    }
    String references =
        """
        <a xmlns:s='http://www.w3.org/2001/XMLSchema-instance' s:noNamespaceSchemaLocation='@'>
          <include xmlns='http://www.w3.org/2001/XInclude' href='@' parse='text'/>
        </a>""";
    assertThat(read(references.replace("@", address)).text()).isEmpty();
  }

  @Test
  void nestingIsReadUpToTheLimit() {
    String deepest = "<a>".repeat(InputLimits.NESTING) + "</a>".repeat(InputLimits.NESTING);
    assertThat(read(deepest).children()).hasSize(1);
    assertThatThrownBy(() -> read("<a>" + deepest + "</a>")).hasMessageContaining("limit of 256");
  }

  @Test
  void aBrokenFilePrintsNothing() {
    PrintStream original = System.err;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setErr(new PrintStream(printed, true, UTF_8));
    try {
      for (String xml :
          List.of("<a>\u0081</a>", "<!DOCTYPE a [<!ENT", "<!DOCTYPE a", "<a", "<a>&e;")) {
        assertThatThrownBy(() -> XmlReader.read(xml.getBytes(ISO_8859_1)))
            .isInstanceOf(Mistake.class);
      }
    } finally {
      System.setErr(original);
    }
    assertThat(printed.toString(UTF_8)).isEmpty();
  }

  private static XmlElement read(String xml) {
    return XmlReader.read(xml.getBytes(UTF_8));
  }
}
