package dev.ringway.proxy.net;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.proxy.metrics.Meters;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Which replies share a write. The clock stands still unless a test moves it. */
class OutboxTest {
  private final EmbeddedChannel channel = new EmbeddedChannel();
  private final List<Reply> replies = new ArrayList<>();
  private final Lane lane =
      new Lane(channel.eventLoop(), Transport.NIO, new Meters(), Runnable::run, 64 << 20, 1 << 20);
  private final ClientConnection client = new ClientConnection(lane, channel, 1, EachByte::new);

  @BeforeEach
  void connect() {
    channel.freezeTime();
    channel.pipeline().addLast(client);
  }

  @AfterEach
  void close() {
    channel.finishAndReleaseAll();
  }

  @Test
  void requestsThatCameTogetherAreAnsweredTogether() {
    request(3);

    assertThat(answer(0, "a")).isEmpty();
    assertThat(answer(2, "c")).isEmpty();
    assertThat(answer(1, "b")).containsExactly("abc");
  }

  @Test
  void aReplyDoesNotWaitForARequestThatCameLater() {
    request(2);
    request(1);

    assertThat(answer(1, "b")).isEmpty();
    assertThat(answer(0, "a")).containsExactly("ab");
    assertThat(answer(2, "c")).containsExactly("c");
  }

  @Test
  void aSlowShardHoldsUpEarlierRepliesForTwoMillisecondsAtMost() {
    request(3);

    assertThat(answer(0, "a")).isEmpty();
    assertThat(after(2)).containsExactly("a");
    assertThat(answer(1, "b")).isEmpty();
    assertThat(after(2)).containsExactly("b");
    assertThat(answer(2, "c")).containsExactly("c");
    assertThat(after(2)).isEmpty();
  }

  @Test
  void repliesStopWaitingWhenTheyWouldHoldMuchMemory() {
    assertThat(lane.linger(1 << 20, () -> {})).isTrue();
    request(3);

    assertThat(answer(0, "a")).containsExactly("a");
    assertThat(after(2)).isEmpty();
    assertThat(answer(1, "b")).isEmpty();
  }

  @Test
  void aClientMayLeaveWhileItsRepliesWait() {
    request(2);
    assertThat(answer(0, "a")).isEmpty();

    client.close();

    assertThat(after(2)).isEmpty();
    assertThat(client.heldBytes()).isZero();
    channel.checkException();
  }

  private void request(int count) {
    channel.writeInbound(Unpooled.wrappedBuffer(new byte[count]));
  }

  private List<String> answer(int request, String text) {
    replies.get(request).accept(text.getBytes(US_ASCII), 0, text.length(), true);
    return after(0);
  }

  /** Returns each write that has left so many milliseconds from now. */
  private List<String> after(int millis) {
    channel.advanceTimeBy(millis, MILLISECONDS);
    channel.runScheduledPendingTasks();
    channel.runPendingTasks();
    return Stream.<ByteBuf>generate(channel::readOutbound)
        .takeWhile(Objects::nonNull)
        .map(
            write -> {
              String text = write.toString(US_ASCII);
              write.release();
              return text;
            })
        .toList();
  }

  /** A protocol in which each byte is a request. */
  private final class EachByte implements Conversation {
    private final ClientConnection asker;

    EachByte(ClientConnection asker) {
      this.asker = asker;
    }

    @Override
    public int take(byte[] bytes, int start, int end) {
      for (int at = start; at < end; at++) {
        replies.add(asker.outbox().expect());
      }
      return end;
    }

    @Override
    public boolean loggedIn() {
      return true;
    }

    @Override
    public byte[] error(String problem) {
      return problem.getBytes(US_ASCII);
    }

    @Override
    public void inputEnded() {}

    @Override
    public void closed() {}
  }
}
