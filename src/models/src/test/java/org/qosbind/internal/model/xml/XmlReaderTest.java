package org.qosbind.internal.model.xml;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class XmlReaderTest {
  @Test
  void namesResolveByNamespaceWhateverThePrefix() throws XmlException {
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
  void aByteOrderMarkSetsTheEncoding() throws XmlException {
    assertThat(XmlReader.read("<a>é</a>".getBytes(UTF_16)).text()).isEqualTo("é");
  }

  @Test
  void aFaultNamesItsLine() {
    assertThatThrownBy(() -> read("<a>\n<b></a>"))
        .isInstanceOf(XmlException.class)
        .hasMessageStartingWith("not well-formed XML at line 2");
  }

  @Test
  void anEmptyFileIsRefused() {
    assertThatThrownBy(() -> read("")).isInstanceOf(XmlException.class);
  }

  @Test
  void anExternalEntityIsNotRead(@TempDir Path folder) throws IOException {
    Path other = Files.writeString(folder.resolve("other.txt"), "content");
    String xml = "<!DOCTYPE a [<!ENTITY e SYSTEM '" + other.toUri() + "'>]><a>&e;</a>";
    assertThatThrownBy(() -> read(xml)).isInstanceOf(XmlException.class);
  }

  private static XmlElement read(String xml) throws XmlException {
    return XmlReader.read(xml.getBytes(UTF_8));
  }
}
