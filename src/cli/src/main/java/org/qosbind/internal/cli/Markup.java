package org.qosbind.internal.cli;

import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.problem.Numbers;

/** Writes HTML and SVG elements. Text and attribute values are always escaped. */
final class Markup {
  private Markup() {}

  /** An element around text, with attributes as names and values in turn. */
  static String text(String tag, String text, Object... attributes) {
    return element(tag, escape(text), attributes);
  }

  /** An element around other elements. */
  static String element(String tag, CharSequence markup, Object... attributes) {
    StringBuilder out = new StringBuilder("<").append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      Object value = attributes[i + 1];
      String written =
          value instanceof Double number ? Numbers.rounded(number, 5) : value.toString();
      out.append(' ').append(attributes[i]).append("=\"").append(escape(written)).append('"');
    }
    return out.append('>').append(markup).append("</").append(tag).append('>').toString();
  }

  private static String escape(String text) {
    return Text.line(text, Integer.MAX_VALUE)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
