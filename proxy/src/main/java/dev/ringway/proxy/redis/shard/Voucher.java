package dev.ringway.proxy.redis.shard;

import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.Receiver;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.route.Gather;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Holds replies back until a question sent after them, on the same socket, has been answered well.
 * One question is out at a time, and stands for all replies that came before it was sent.
 *
 * <p>Only a reply's last byte is kept here. The rest is already with its receiver, which accounts
 * for the memory, and drops it if the reply fails after all.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public final class Voucher {
  private record Held(Receiver receiver, byte last, Function<byte[], Optional<String>> judge) {}

  private final ShardConnection connection;
  private final Supplier<byte[]> question;
  private List<Held> held = new ArrayList<>();
  private boolean asking;

  public Voucher(ShardConnection connection, Supplier<byte[]> question) {
    this.connection = connection;
    this.question = question;
  }

  /**
   * Returns a receiver that passes a reply on once it is vouched for.
   *
   * @param judge tells from the answer to the question what is wrong, if anything
   */
  public Receiver guard(Receiver receiver, Function<byte[], Optional<String>> judge) {
    return new Receiver() {
      @Override
      public void accept(byte[] bytes, int from, int length, boolean last) {
        int passed = last ? length - 1 : length;
        if (passed > 0) {
          receiver.accept(bytes, from, passed, false);
        }
        if (last) {
          held.add(new Held(receiver, bytes[from + passed], judge));
          if (!asking) {
            asking = true;
            // The other replies of this read can share the question.
            long opening = connection.openings();
            connection.lane().defer(() -> ask(opening));
          }
        }
      }

      @Override
      public void fail(String problem) {
        receiver.fail(problem);
      }
    };
  }

  private void ask(long opening) {
    List<Held> batch = held;
    held = new ArrayList<>();
    asking = !batch.isEmpty();
    if (batch.isEmpty()) {
      return;
    }
    if (!connection.connected() || connection.openings() != opening) {
      asking = false;
      settle(batch, Resp.problem(connection.says("closed the connection")));
      return;
    }
    Gather gather = new Gather(Resp::problem);
    connection.send(question.get(), gather.part(), InFlight.UNCOUNTED);
    gather
        .replies()
        .thenAccept(
            answers -> {
              settle(batch, answers.get(0));
              ask(opening);
            });
  }

  private static void settle(List<Held> batch, byte[] answer) {
    for (Held reply : batch) {
      reply
          .judge()
          .apply(answer)
          .ifPresentOrElse(
              reply.receiver()::fail,
              () -> reply.receiver().accept(new byte[] {reply.last()}, 0, 1, true));
    }
  }
}
