package org.qosbind.camunda.internal.spring;

import java.util.List;
import org.qosbind.camunda.internal.setup.EngineVersion;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.core.io.ResourceLoader;
import org.springframework.util.ClassUtils;

/** Refuses the other vendor's engine, on which the plugin would otherwise be left out unnoticed. */
@AutoConfiguration
@ConditionalOnMissingClass("org.camunda.bpm.engine.ProcessEngine")
@ConditionalOnProperty(name = "qosbind.enabled", matchIfMissing = true)
class WrongJarCheck {
  WrongJarCheck(ResourceLoader application) {
    ClassLoader loader = application.getClassLoader();
    // In parts, since the jar for Operaton has whole names relocated, as the one above.
    for (String vendor : List.of("camunda", "operaton")) {
      String engine = "org." + vendor + ".bpm.engine.ProcessEngine";
      if (ClassUtils.isPresent(engine, loader)) {
        EngineVersion found = EngineVersion.of(ClassUtils.resolveClassName(engine, loader));
        throw new IllegalStateException(found.refusal("this jar is for the other engine"));
      }
    }
  }
}
