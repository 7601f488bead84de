package org.ensgd.objective.own;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import com.sun.jna.NativeLibrary;
import com.sun.jna.NativeLong;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.apache.logging.log4j.LogManager;
import org.ensgd.common.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * Knows whether a program last wrote to its metrics or to its checkpoint folder. File times cannot
 * tell: they move in ticks of up to 10 ms, and a save and its line mostly share one. Linux's
 * inotify queues events in their order, which Java's {@code WatchService} loses.
 */
final class WriteOrder {
  private static final int MODIFY = 0x2;
  private static final int MOVED_CREATED_OR_DELETED = 0x40 | 0x80 | 0x100 | 0x200;
  private static final int OVERFLOW = 0x4000;
  private static final int WATCH_REMOVED = 0x8000;
  private static final int IS_FOLDER = 0x40000000;
  private static final int NONBLOCK_AND_CLOEXEC = 0x800 | 0x80000;

  private static final String JNA_FOLDER = "jna.tmpdir";
  private static final @Nullable NativeLibrary LIBC = libc();

  /** Closing a queue takes the kernel longer than an empty trial takes, so they are reused. */
  private static final Queue<Integer> IDLE_QUEUES = new ConcurrentLinkedQueue<>();

  private final Path folder;
  private final int queue;
  private final int metricsWatch;
  private final Set<Integer> folderWatches = new HashSet<>();
  private final ByteBuffer events = ByteBuffer.allocate(1 << 13).order(ByteOrder.nativeOrder());
  private boolean folderIsNewer;
  private boolean folderIsGone;
  private boolean closed;

  /** Starts watching, before the program starts. */
  WriteOrder(Job.Paths paths) {
    folder = paths.checkpoint();
    Integer idle = IDLE_QUEUES.poll();
    queue = idle == null ? call("inotify_init1", NONBLOCK_AND_CLOEXEC) : idle;
    metricsWatch = call("inotify_add_watch", queue, paths.metrics().toString(), MODIFY);
    watchFolders();
  }

  private static @Nullable NativeLibrary libc() {
    try {
      // JNA unpacks its native part, and would leave a folder of its own behind.
      Path folder = Scratch.folder(Processes.PURPOSE);
      boolean isOurs = System.getProperties().putIfAbsent(JNA_FOLDER, folder.toString()) == null;
      try {
        return NativeLibrary.getInstance("c");
      } finally {
        if (isOurs) {
          System.clearProperty(JNA_FOLDER);
        }
        Scratch.delete(folder);
      }
    } catch (IOException | LinkageError unsupported) {
      LogManager.getLogger(WriteOrder.class)
          .warn("Checkpoints go by file times alone", unsupported);
      return null;
    }
  }

  /** Takes in the events so far, and returns whether the folder was changed after the last line. */
  boolean folderIsNewer() {
    boolean newFolders = false;
    for (int size = read(); size > 0; size = read()) {
      // An event is its watch, its kind, a cookie, the length of a name, and that name.
      for (int at = 0; at < size; at += 16 + events.getInt(at + 12)) {
        int watch = events.getInt(at);
        int kind = events.getInt(at + 4);
        if (watch == metricsWatch && (kind & MODIFY) != 0) {
          folderIsNewer = false;
          newFolders |= folderIsGone;
        } else if (kind == OVERFLOW || folderWatches.contains(watch)) {
          folderIsNewer |= kind != WATCH_REMOVED;
          newFolders |= (kind & (IS_FOLDER | OVERFLOW | WATCH_REMOVED)) != 0;
        }
      }
    }
    if (newFolders) {
      watchFolders();
    }
    return folderIsNewer;
  }

  private int read() {
    return closed ? 0 : call("read", queue, events.array(), new NativeLong(events.capacity()));
  }

  private void watchFolders() {
    folderIsGone = false;

    try (Stream<Path> all = Files.walk(folder)) {
      all.filter(path -> Files.isDirectory(path, NOFOLLOW_LINKS))
          .forEach(
              path ->
                  folderWatches.add(
                      call(
                          "inotify_add_watch",
                          queue,
                          path.toString(),
                          MODIFY | MOVED_CREATED_OR_DELETED)));
    } catch (IOException | UncheckedIOException changing) {
      // A program may delete the folder and make it anew.
      folderIsGone = true;
    }
  }

  void close() {
    if (!closed && queue >= 0) {
      call("inotify_rm_watch", queue, metricsWatch);
      folderWatches.forEach(watch -> call("inotify_rm_watch", queue, watch));
      while (read() > 0) {
        events.clear();
      }
      IDLE_QUEUES.add(queue);
    }
    closed = true;
  }

  /** Returns -1 for a failure, as the C library does. */
  private static int call(String function, Object... arguments) {
    return LIBC == null ? -1 : LIBC.getFunction(function).invokeInt(arguments);
  }
}
