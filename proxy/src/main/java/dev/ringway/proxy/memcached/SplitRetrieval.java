package dev.ringway.proxy.memcached;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.route.ConnectionKind;
import dev.ringway.proxy.route.Gather;
import dev.ringway.proxy.route.Key;
import dev.ringway.proxy.route.Routes;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A retrieval of many keys, as lines that each go to one server, and one reply in key order. */
final class SplitRetrieval {
  private static final byte[] END = "END\r\n".getBytes(ISO_8859_1);
  private static final byte[] LINE_END = "\r\n".getBytes(ISO_8859_1);
  private static final int KEY_OFFSET = "VALUE ".length();

  private record Part(int index, ShardConnection connection, ByteArrayOutputStream line) {}

  private final List<Part> parts = new ArrayList<>();
  private final Map<ShardConnection, Part> latest = new HashMap<>();
  private final List<Key> keys = new ArrayList<>();
  private final int[] partOfKey;

  SplitRetrieval(Request request, Routes routes, ConnectionKind kind) {
    int first = request.verb().firstKey();
    partOfKey = new int[request.count() - first];
    byte[] head =
        (request.text(0) + (first == 1 ? "" : " " + request.text(1))).getBytes(ISO_8859_1);
    for (int i = 0; i < partOfKey.length; i++) {
      int offset = request.offset(first + i);
      byte[] key = Arrays.copyOfRange(request.bytes(), offset, offset + request.size(first + i));
      keys.add(routes.key(key));
      Part part = withRoom(routes.owner(keys.get(i).owner(), kind), key, head);
      part.line().write(' ');
      part.line().writeBytes(key);
      partOfKey[i] = part.index();
    }
  }

  List<Key> keys() {
    return keys;
  }

  Collection<ShardConnection> connections() {
    return latest.keySet();
  }

  /** Sends the parts, once they have been admitted, and returns how many there are. */
  int send(Gather gather, Routes routes) {
    for (Part part : parts) {
      part.line().writeBytes(LINE_END);
      part.connection().send(part.line().toByteArray(), gather.part(), routes);
    }
    return parts.size();
  }

  /** Returns the items in the order of their keys, or the first error alone. */
  byte[] merge(List<byte[]> replies) {
    int[] read = new int[replies.size()];
    ByteArrayOutputStream merged =
        new ByteArrayOutputStream(replies.stream().mapToInt(reply -> reply.length).sum());
    for (int i = 0; i < partOfKey.length; i++) {
      byte[] reply = replies.get(partOfKey[i]);
      int at = read[partOfKey[i]];
      int size = itemSize(reply, at);
      byte[] key = keys.get(i).buffer();
      // A server answers in order, so a key that is not next is a miss.
      if (size > 0
          && Words.startsWith(reply, at + KEY_OFFSET, reply.length, key)
          && reply[at + KEY_OFFSET + key.length] == ' ') {
        merged.write(reply, at, size);
        read[partOfKey[i]] += size;
      }
    }
    for (int part = 0; part < read.length; part++) {
      byte[] reply = replies.get(part);
      if (!Words.startsWith(reply, read[part], reply.length, END)) {
        return Arrays.copyOfRange(reply, read[part], reply.length);
      }
    }
    merged.writeBytes(END);
    return merged.toByteArray();
  }

  private Part withRoom(ShardConnection connection, byte[] key, byte[] head) {
    Part part = latest.get(connection);
    if (part == null
        || part.line().size() + 1 + key.length + LINE_END.length > Verb.MAX_SERVER_LINE) {
      part = new Part(parts.size(), connection, new ByteArrayOutputStream());
      part.line().writeBytes(head);
      parts.add(part);
      latest.put(connection, part);
    }
    return part;
  }

  /** Returns the size of the item that starts here, its line included, or 0 if none does. */
  private static int itemSize(byte[] reply, int at) {
    long value = ReplyFramer.itemBytes(reply, at, reply.length);
    return value == 0 ? 0 : (int) (Words.lineFeed(reply, at, reply.length) + 1 - at + value);
  }
}
