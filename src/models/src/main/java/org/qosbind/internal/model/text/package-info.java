/** Users' files and text: encodings, numerals, limits, and findings about them. */
@NullMarked
package org.qosbind.internal.model.text;

import org.jspecify.annotations.NullMarked;
