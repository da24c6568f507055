package org.qosbind.cockpit.internal;

import java.util.Locale;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.camunda.QosBind;

/** What an operator can do to a candidate. */
enum Action {
  DRAIN,
  RESTORE,
  VALUES,
  RESET;

  /** Matches the path segments that name an action. */
  static final String PATH = "{action: drain|restore|values|reset}";

  static Action named(String segment) {
    return valueOf(segment.toUpperCase(Locale.ROOT));
  }

  ProcessPolicy apply(QosBind api, String id, Body body) {
    return switch (this) {
      case DRAIN -> api.drain(id, body.taskId(), body.candidateId());
      case RESTORE -> api.restore(id, body.taskId(), body.candidateId());
      case VALUES -> api.updateQos(id, body.taskId(), body.candidateId(), body.values());
      case RESET -> api.resetQos(id, body.taskId(), body.candidateId());
    };
  }

  ProcessPolicy preview(QosBind api, String id, Body body) {
    return switch (this) {
      case DRAIN, RESTORE -> api.previewDrain(id, body.taskId(), body.candidateId(), this == DRAIN);
      case VALUES -> api.previewQos(id, body.taskId(), body.candidateId(), body.values());
      case RESET -> api.previewReset(id, body.taskId(), body.candidateId());
    };
  }
}
