/** The experiments of the paper's section 5. */
@NullMarked
package org.qosbind.benchmarks.paper;

import org.jspecify.annotations.NullMarked;
