package org.qosbind.benchmarks.solvers;

import java.util.List;
import org.qosbind.internal.report.LinearProgram;

/** A general solver of linear programs. */
interface Peer {
  /** Those that are usually quick come first, since their times shorten the others' limits. */
  static List<Peer> all() {
    return List.of(
        new NativePeer("CLP", ""),
        new NativePeer("HiGHS", "output_flag=false"),
        new NativePeer("GLOP", ""),
        new OjAlgoPeer());
  }

  String name();

  /** Builds a new model, so that no basis is reused, and times the call that solves it. */
  Solve solve(LinearProgram program, long limitMillis);
}
