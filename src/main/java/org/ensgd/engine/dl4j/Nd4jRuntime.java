package org.ensgd.engine.dl4j;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.ensgd.common.Causes;
import org.ensgd.common.Words;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.nativeblas.NativeOpsHolder;

/** Loads ND4J's native libraries safely, and keeps them from taking every core. */
final class Nd4jRuntime {
  /** More than the process grows by until ND4J has set OpenBLAS's threads. */
  private static final long ROOM_TO_LOAD = 192L << 20;

  private static final long ROOM_TO_SET_THREADS = 8L << 20;

  private static boolean loaded;

  /** A class that failed to initialize is not tried again, and later errors hide the cause. */
  private static @Nullable String whyNotLoaded;

  private Nd4jRuntime() {}

  /** Call this on each thread before it computes: OpenMP keeps its limit per thread. */
  static synchronized void enterWithOneThread() {
    load();
    requireRoom(ROOM_TO_SET_THREADS);
    Nd4j.getEnvironment().setMaxMasterThreads(1);
    Nd4j.getEnvironment().setMaxThreads(1);
    Nd4j.factory().blas().setMaxThreads(1);
    NativeOpsHolder.getInstance().getDeviceNativeOps().setOmpNumThreads(1);
  }

  /** One process at a time, or an executor may load a library that another is still unpacking. */
  static synchronized void load() {
    if (loaded) {
      return;
    }
    if (whyNotLoaded != null) {
      throw new IllegalStateException(whyNotLoaded);
    }
    try (FileChannel lockFile =
        FileChannel.open(lockPath(), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      lockFile.lock();
      requireRoom(ROOM_TO_LOAD);
      initialize();
      loaded = true;
    } catch (IOException failure) {
      throw new UncheckedIOException(
          "cannot unpack ND4J; name a writable folder with -Dorg.bytedeco.javacpp.cachedir=DIR",
          failure);
    } catch (LinkageError failure) {
      throw notLoaded(failure);
    }
  }

  private static void initialize() {
    try {
      // A matrix product loads OpenBLAS too.
      Nd4j.ones(DataType.FLOAT, 2, 2).mmul(Nd4j.ones(DataType.FLOAT, 2, 2));
    } catch (OutOfMemoryError failure) {
      throw notLoaded(failure);
    }
  }

  private static IllegalStateException notLoaded(Error failure) {
    String advice =
        ExceptionUtils.indexOfType(failure, OutOfMemoryError.class) >= 0
            ? "ND4J ran out of memory as it started; give the process more"
            : "ND4J does not load on "
                + Loader.getPlatform()
                + "; use a jar that was built for this platform (see docs/dl4j.md)";
    whyNotLoaded = advice + ": " + Causes.describe(failure);
    return new IllegalStateException(advice, failure);
  }

  /**
   * Setting OpenBLAS's threads allocates a function pointer. If JavaCPP refuses that one for its
   * memory limits, it corrupts the JVM, which crashes later. So refuse a little before it would.
   */
  private static void requireRoom(long bytes) {
    long limit = Pointer.maxPhysicalBytes();
    if (limit > 0 && Pointer.physicalBytes() + bytes > limit) {
      System.gc();
      long needed = Pointer.physicalBytes() + bytes;
      if (needed > limit) {
        throw new OutOfMemoryError(
            ("with ND4J the process needs at least %s, and its limit is %s;"
                    + " raise -Dorg.bytedeco.javacpp.maxphysicalbytes")
                .formatted(Words.bytes(needed), Words.bytes(limit)));
      }
    }
    // Plain memory is refused safely, if the other limit, maxbytes, has been reached.
    new BytePointer(1 << 16).close();
  }

  private static Path lockPath() throws IOException {
    return Loader.getCacheDir().toPath().resolve("ensgd.lock");
  }
}
