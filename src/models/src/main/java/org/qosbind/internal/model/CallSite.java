package org.qosbind.internal.model;

import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.annotation.Annotated;
import org.qosbind.internal.model.annotation.Key;
import org.qosbind.internal.model.bpmn.Bpmn;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.xml.XmlElement;
import org.qosbind.internal.problem.Qos;

/**
 * A call activity.
 *
 * @param key the id of the called process; empty for a call of something else, such as a case
 * @param binding which version the engine calls: latest, deployment, version or versionTag
 * @param version the version or its tag, for the last two
 * @param tenant its {@code calledElementTenantId} as written; empty for the caller's own
 * @param stated its {@code qos.fixed}, or null
 * @param steer its {@code qos.steer}, or null
 */
public record CallSite(
    String id,
    String file,
    String label,
    String key,
    String binding,
    String version,
    String tenant,
    @Nullable Qos stated,
    @Nullable Boolean steer) {
  static boolean is(XmlElement xml) {
    return xml.name().equals("callActivity") && xml.namespace().equals(Bpmn.NAMESPACE);
  }

  static CallSite of(XmlElement xml, Annotated element, @Nullable Qos stated) {
    String binding = Annotated.extension(xml, "calledElementBinding").orElse("latest");
    String selector =
        binding.equals("versionTag") ? "calledElementVersionTag" : "calledElementVersion";
    return new CallSite(
        element.id(),
        element.location().file(),
        element.location().element(),
        Bpmn.value(xml, "calledElement").strip(),
        binding,
        Annotated.extension(xml, selector).orElse("").strip(),
        Annotated.extension(xml, "calledElementTenantId").orElse("").strip(),
        stated,
        element.value(Key.STEER, ChoiceRules::truth).orElse(null));
  }

  public Finding finding(String message) {
    return new Finding(file, label, "", message);
  }

  /** The warning that the called process gives this call no values. */
  public Finding unresolved(String cause) {
    String counts = stated == null ? "nothing. State its values in qos.fixed." : "its qos.fixed.";
    return finding(cause + ", so the call counts as " + counts);
  }

  /** Whether the called process is only known once an instance gets there. */
  boolean isDynamic() {
    return key.contains("${") || key.contains("#{");
  }
}
