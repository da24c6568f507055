package org.qosbind.internal.model.annotation;

import static org.qosbind.internal.model.text.Text.quote;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qosbind.internal.model.text.Encodings;
import org.qosbind.internal.model.text.FileKind;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.InputLimits;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.model.text.Text;

/**
 * One annotation that is given outside a model.
 *
 * @param source the side file or the option that gives it
 * @param line such as {@code line 3}, or ""
 * @param element the id of the element that gets it; "" for every process
 */
public record Setting(String source, String line, String element, String name, String value) {
  private static final Pattern NAME_START = Pattern.compile("(?i)(?:^|\\.) ?(qos ?\\.)");
  private static final Pattern QUOTED = Pattern.compile("^([\"'])(.*)\\1$");

  /** Without a space before it, "#" is part of an id or an endpoint. */
  private static final Pattern COMMENT = Pattern.compile("(?s)(^| )#.*");

  public Setting {
    element = Text.tidy(element);
    name = Text.tidy(name);
    value = Text.tidy(value);
  }

  /**
   * Reads {@code [ELEMENT.]qos.NAME=VALUE}.
   *
   * @throws IllegalArgumentException with a message for users
   */
  public static Setting parse(String source, String text) {
    List<Finding> errors = new ArrayList<>();
    return parse(text, new SourceLocation(source, "", "", errors))
        .orElseThrow(() -> new IllegalArgumentException(errors.get(0).message()));
  }

  private static Optional<Setting> parse(String written, SourceLocation location) {
    String text = Text.tidy(written);
    int equals = text.indexOf('=');
    String key = text.substring(0, Math.max(0, equals));
    Matcher name = NAME_START.matcher(key);
    // In "qos.constraint.a: mean cost <= 2", the only "=" belongs to the value.
    if (!name.find() || key.endsWith("<") || key.endsWith(">")) {
      location.error(
          quote(text)
              + " is no annotation. Write qos.<name> = <value> for the process, or"
              + " <element>.qos.<name> = <value>.");
      return Optional.empty();
    }
    return Optional.of(
        new Setting(
            location.file(),
            location.element(),
            key.substring(0, name.start()),
            key.substring(name.start(1)),
            QUOTED.matcher(text.substring(equals + 1).strip()).replaceFirst("$2")));
  }

  /** Reads a side file: one setting a line, between empty lines and comments. */
  public static List<Setting> readAll(String file, byte[] content, Collection<Finding> errors) {
    Iterator<String> lines =
        new SourceLocation(file, "", "", errors)
            .attempt(() -> Encodings.decode(content, FileKind.SIDE_FILE))
            .orElse("")
            .lines()
            .iterator();
    List<Setting> settings = new ArrayList<>();
    Map<List<String>, Setting> seen = new HashMap<>();
    for (int number = 1; lines.hasNext() && errors.size() < InputLimits.ERRORS; number++) {
      String line = COMMENT.matcher(Text.tidy(lines.next())).replaceFirst("");
      SourceLocation location = new SourceLocation(file, "line " + number, "", errors);
      Setting setting = line.isEmpty() ? null : parse(line, location).orElse(null);
      if (setting != null) {
        Setting earlier =
            seen.putIfAbsent(List.of(setting.element, Property.identity(setting.name)), setting);
        if (earlier != null) {
          location
              .at(setting.name)
              .error("this is also given on " + earlier.line + ". Remove one.");
        }
        settings.add(setting);
      }
    }
    return settings;
  }
}
