/** What a policy leads to for single instances. */
@NullMarked
package org.qosbind.internal.analysis;

import org.jspecify.annotations.NullMarked;
