/** RESP2, framed without being decoded. Not API. */
@NullMarked
package dev.ringway.proxy.resp;

import org.jspecify.annotations.NullMarked;
