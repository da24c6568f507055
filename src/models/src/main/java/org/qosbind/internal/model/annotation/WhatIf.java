package org.qosbind.internal.model.annotation;

import org.qosbind.internal.model.text.Text;

/** A change to what was read that no annotation can state. */
public sealed interface WhatIf {
  /** The option or method that asks for it. */
  String source();

  /** What it names. */
  String target();

  /** Leaves out the constraint whose name is the target. */
  record Drop(@Override String source, @Override String target) implements WhatIf {
    public Drop {
      target = Text.tidy(target);
    }
  }

  /**
   * Replaces one value. The target is {@code TASK.CANDIDATE.ATTRIBUTE}, or starts with a service.
   */
  record Value(@Override String source, @Override String target, String value) implements WhatIf {
    public Value {
      target = Text.tidy(target);
      value = Text.tidy(value);
    }
  }
}
