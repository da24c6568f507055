package org.qosbind.internal.model.xml;

/** A file that cannot be read as XML. The message names the place, where known, and the cause. */
public final class XmlException extends Exception {
  private static final long serialVersionUID = 1L;

  XmlException(String message) {
    super(message);
  }

  XmlException(String message, Throwable cause) {
    super(message, cause);
  }
}
