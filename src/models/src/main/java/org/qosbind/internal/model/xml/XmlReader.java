package org.qosbind.internal.model.xml;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads XML to any depth. It ignores a DTD, so it fetches and expands nothing. Thread-safe. */
public final class XmlReader {
  private static final String CAUSE_MARK = "Message: ";

  private XmlReader() {}

  /** The root element of {@code content}. */
  public static XmlElement read(byte[] content) throws XmlException {
    // The JDK's own parser, whatever the application has on its class path.
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      return tree(factory.createXMLStreamReader(new ByteArrayInputStream(content)));
    } catch (XMLStreamException e) {
      throw new XmlException(describe(e), e);
    }
  }

  private static XmlElement tree(XMLStreamReader in) throws XMLStreamException, XmlException {
    Deque<Open> open = new ArrayDeque<>();
    List<XmlElement> roots = new ArrayList<>();
    while (in.hasNext()) {
      switch (in.next()) {
        case XMLStreamConstants.START_ELEMENT -> open.push(new Open(in));
        case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> {
          if (!open.isEmpty()) {
            open.element().text.append(in.getText());
          }
        }
        case XMLStreamConstants.END_ELEMENT -> {
          XmlElement element = open.pop().close(in);
          (open.isEmpty() ? roots : open.element().children).add(element);
        }
        default -> {}
      }
    }
    if (roots.isEmpty()) {
      throw new XmlException("not well-formed XML: there is no element");
    }
    return roots.get(0);
  }

  private static String describe(XMLStreamException e) {
    String message = requireNonNullElse(e.getMessage(), "unreadable");
    int mark = message.indexOf(CAUSE_MARK);
    String cause = mark < 0 ? message : message.substring(mark + CAUSE_MARK.length());
    Location at = e.getLocation();
    String place =
        at == null || at.getLineNumber() < 1
            ? ""
            : " at line " + at.getLineNumber() + ", column " + at.getColumnNumber();
    return "not well-formed XML" + place + ": " + cause.strip();
  }

  /** An element whose end tag is still to come. */
  private static final class Open {
    final int line;
    final String[] attributes;
    final StringBuilder text = new StringBuilder(0);
    final List<XmlElement> children = new ArrayList<>();

    Open(XMLStreamReader in) {
      line = in.getLocation().getLineNumber();
      attributes = new String[3 * in.getAttributeCount()];
      for (int i = 0; i < in.getAttributeCount(); i++) {
        attributes[3 * i] = requireNonNullElse(in.getAttributeNamespace(i), "");
        attributes[3 * i + 1] = in.getAttributeLocalName(i);
        attributes[3 * i + 2] = in.getAttributeValue(i);
      }
    }

    XmlElement close(XMLStreamReader in) {
      String namespace = requireNonNullElse(in.getNamespaceURI(), "");
      return new XmlElement(
          namespace, in.getLocalName(), line, attributes, text.toString().strip(), children);
    }
  }
}
