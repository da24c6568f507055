package org.qosbind.internal.model.xml;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.text.Encodings;
import org.qosbind.internal.model.text.FileKind;
import org.qosbind.internal.model.text.InputLimits;
import org.qosbind.internal.model.text.Mistake;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.ext.DefaultHandler2;

/**
 * Reads XML within the {@link InputLimits}. It fetches, expands and prints nothing. Thread-safe.
 */
public final class XmlReader {
  private XmlReader() {}

  /** The root element of {@code content}. Throws a {@link Mistake} that names place and cause. */
  public static XmlElement read(byte[] content) {
    Tree tree = new Tree();
    try {
      parser(tree)
          .parse(
              new InputSource(new StringReader(Encodings.decode(content, FileKind.MODEL))), tree);
    } catch (SAXParseException e) {
      String place =
          e.getLineNumber() < 1
              ? ""
              : " at line " + e.getLineNumber() + ", column " + e.getColumnNumber();
      throw new Mistake("not well-formed XML" + place + ": " + e.getMessage());
    } catch (SAXException | IOException e) {
      throw new Mistake("not well-formed XML at line " + tree.line() + ".");
    }
    return tree.roots.get(0);
  }

  private static SAXParser parser(Tree tree) {
    // The JDK's own parser, whatever the application has on its class path.
    SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
    try {
      SAXParser parser = factory.newSAXParser();
      parser.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
      parser.setProperty("http://xml.org/sax/properties/lexical-handler", tree);
      // The JDK's limit differs between versions, and ours applies.
      parser.setProperty("http://www.oracle.com/xml/jaxp/properties/maxElementDepth", "0");
      return parser;
    } catch (ParserConfigurationException | SAXException e) {
      throw new IllegalStateException("The JDK's XML parser cannot be set up", e);
    }
  }

  /** Builds the elements without recursion. */
  private static final class Tree extends DefaultHandler2 {
    final List<XmlElement> roots = new ArrayList<>();
    private final Deque<Open> open = new ArrayDeque<>();
    private @Nullable Locator locator;

    @Override
    public void setDocumentLocator(Locator given) {
      locator = given;
    }

    int line() {
      return locator == null ? 1 : locator.getLineNumber();
    }

    /** Runs before the parser reads or fetches any part of the DTD. */
    @Override
    public void startDTD(String name, String publicId, String systemId) {
      throw refusal("has a DOCTYPE, which is not allowed. Remove it.");
    }

    @Override
    public void startElement(
        String namespace, String name, String prefixed, Attributes attributes) {
      if (open.size() == InputLimits.NESTING) {
        throw refusal(
            "is nested deeper than the limit of " + InputLimits.NESTING + " XML elements.");
      }
      open.push(new Open(line(), attributes));
    }

    @Override
    public void characters(char[] signs, int start, int length) {
      open.element().text.append(signs, start, length);
    }

    @Override
    public void endElement(String namespace, String name, String prefixed) {
      XmlElement element = open.pop().close(namespace, name);
      (open.isEmpty() ? roots : open.element().children).add(element);
    }

    private Mistake refusal(String cause) {
      return new Mistake("line " + line() + " " + cause);
    }
  }

  /** An element whose end tag is still to come. */
  private static final class Open {
    final int line;
    final String[] attributes;
    final StringBuilder text = new StringBuilder(0);
    final List<XmlElement> children = new ArrayList<>();

    Open(int line, Attributes given) {
      this.line = line;
      attributes = new String[3 * given.getLength()];
      for (int i = 0; i < given.getLength(); i++) {
        attributes[3 * i] = requireNonNullElse(given.getURI(i), "");
        attributes[3 * i + 1] = given.getLocalName(i);
        attributes[3 * i + 2] = given.getValue(i);
      }
    }

    XmlElement close(String namespace, String name) {
      return new XmlElement(namespace, name, line, attributes, text.toString().strip(), children);
    }
  }
}
