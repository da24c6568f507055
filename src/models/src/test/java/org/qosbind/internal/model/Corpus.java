package org.qosbind.internal.model;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/**
 * Real models from other projects, in an optional folder beside the repository. They hold scripts
 * and URLs, so tests may plan and deploy them, but must never start an instance.
 */
public final class Corpus {
  private static final String BPMN = "http://www.omg.org/spec/BPMN/20100524/MODEL";
  private static final String CAMUNDA = "http://camunda.org/schema/1.0/bpmn";

  private Corpus() {}

  /** The files whose names end so, sorted; none where the folder is missing. */
  public static List<Path> files(String suffix) {
    Path root = Path.of("").toAbsolutePath();
    while (root != null && !Files.isDirectory(root.resolve("engine-plugin"))) {
      root = root.getParent();
    }
    Path folder = root == null ? null : root.resolveSibling("shared").resolve("models");
    if (folder == null || !Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      return all.filter(file -> file.toString().endsWith(suffix)).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A BPMN file with candidates on every service and send task, and goals on every process. */
  public static byte[] annotated(Path file) {
    return annotated(file, false);
  }

  /** The same, with {@code qos.steer=true} on every call activity. */
  public static byte[] steering(Path file) {
    return annotated(file, true);
  }

  /** The folder of the project from which the file is. */
  public static Path project(Path file) {
    Path folder = file;
    while (!folder.getParent().endsWith(Path.of("shared", "models"))) {
      folder = folder.getParent();
    }
    return folder;
  }

  private static byte[] annotated(Path file, boolean steering) {
    try {
      DocumentBuilderFactory parsers = DocumentBuilderFactory.newDefaultNSInstance();
      parsers.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      Document document = parsers.newDocumentBuilder().parse(file.toFile());
      Random random = new Random(file.getFileName().toString().hashCode());
      Stream.concat(all(document, "serviceTask"), all(document, "sendTask"))
          .forEach(task -> addCandidates(task, random));
      all(document, "process").forEach(Corpus::addGoals);
      if (steering) {
        all(document, "callActivity").forEach(call -> annotate(call, "qos.steer", "true"));
      }
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      TransformerFactory.newDefaultInstance()
          .newTransformer()
          .transform(new DOMSource(document), new StreamResult(bytes));
      return bytes.toByteArray();
    } catch (IOException | ParserConfigurationException | SAXException | TransformerException e) {
      throw new IllegalStateException("Cannot annotate " + file, e);
    }
  }

  private static void addCandidates(Element task, Random random) {
    for (int i = random.nextInt(2, 4); i > 0; i--) {
      String values =
          String.format(
              Locale.ROOT,
              "provider%d cost=%.2f responseTime=%dms availability=%.2f%%",
              i,
              i * random.nextDouble(0.5, 1),
              random.nextInt(100, 200) / i,
              random.nextDouble(99, 99.99));
      annotate(task, "qos.candidate.c" + i, values);
    }
  }

  private static void addGoals(Element process) {
    annotate(process, "qos.weight.responseTime", "2");
    annotate(process, "qos.weight.cost", "1");
    annotate(process, "qos.constraint.budget", "mean cost <= 1000000");
  }

  private static void annotate(Element element, String name, String value) {
    Element properties = child(child(element, BPMN, "extensionElements"), CAMUNDA, "properties");
    Element property = element.getOwnerDocument().createElementNS(CAMUNDA, "added:property");
    property.setAttribute("name", name);
    property.setAttribute("value", value);
    properties.appendChild(property);
  }

  /** Finds the child, or adds it where the schema wants extensions: behind the documentation. */
  private static Element child(Element parent, String namespace, String name) {
    Node before = null;
    for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element element) {
        if (name.equals(element.getLocalName()) && namespace.equals(element.getNamespaceURI())) {
          return element;
        }
        if (before == null && !element.getLocalName().equals("documentation")) {
          before = element;
        }
      }
    }
    Element added = parent.getOwnerDocument().createElementNS(namespace, "added:" + name);
    parent.insertBefore(added, before);
    return added;
  }

  private static Stream<Element> all(Document document, String name) {
    NodeList found = document.getElementsByTagNameNS(BPMN, name);
    return IntStream.range(0, found.getLength())
        .mapToObj(i -> (Element) found.item(i))
        .toList()
        .stream();
  }
}
