"""Starts or joins a Spark session, and brings the jar into its JVMs."""
from __future__ import annotations

import os
import re
import subprocess
import weakref
from pathlib import Path
from typing import Any

from py4j.protocol import Py4JError
from pyspark import SparkContext
from pyspark.sql import SparkSession

from ._errors import BadInput, EnsgdError

#: The jar that the package runs.
JAR = str(Path(__file__).resolve().with_name("ensgd.jar"))

_LOOPBACK = "127.0.0.1"
_with_jar: weakref.WeakSet[SparkContext] = weakref.WeakSet()


def spark_config() -> dict[str, str]:
    """Returns the properties with which a session of your own trains at full speed.

    Use them as ``SparkSession.builder.config(map=ensgd.spark_config())``.
    """
    flags = "--add-modules=jdk.incubator.vector -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0"
    flags += " -XX:CompileCommand=quiet"
    flags += " -XX:CompileCommand=CompileThresholdScaling,org.ensgd.kernel.*::*,0.02"
    if _java_version() > 17:
        flags += " -XX:-OptoRegScheduling"
    return {"spark.driver.extraJavaOptions": flags, "spark.executor.extraJavaOptions": flags}


def session(given: SparkSession | None) -> SparkSession:
    """Returns the given session, or the running one, or a new local one, with the jar in it."""
    spark = given or SparkSession.getActiveSession() or _start()
    if "connect" in type(spark).__module__:
        raise BadInput("ensgd runs inside Spark's JVM; use a classic session, not Spark Connect")
    context: Any = spark.sparkContext
    if context._jsc is None:
        raise BadInput("this Spark session was stopped; start a new one")
    if context not in _with_jar:
        _add_jar(context)
        _with_jar.add(context)
    return spark


def _java_version() -> int:
    home = os.environ.get("JAVA_HOME")
    java = os.path.join(home, "bin", "java") if home else "java"
    try:
        printed = subprocess.run([java, "-version"], capture_output=True, text=True).stderr
    except OSError:
        printed = ""
    version = re.search(r'version "(\d+)', printed)
    if not version or int(version[1]) < 17:
        raise EnsgdError(f"'{java}' is no Java 17 or later; install one, or set JAVA_HOME")
    return int(version[1])


def _start() -> SparkSession:
    if SparkContext._active_spark_context or "PYSPARK_GATEWAY_PORT" in os.environ:
        # Another thread or spark-submit has chosen the settings.
        return SparkSession.builder.getOrCreate()
    config = spark_config()
    options = os.environ.get("ENSGD_JAVA_OPTS", "").split()
    heaps = [option[4:] for option in options if option.startswith("-Xmx")]
    logging = Path(JAR).with_name("log4j2.properties").as_uri()
    config["spark.driver.extraJavaOptions"] += " ".join(
        [f" -Dlog4j2.configurationFile={logging}"]
        + [option for option in options if not option.startswith("-Xmx")]
    )
    config["spark.driver.memory"] = heaps[-1] if heaps else _default_heap()
    config["spark.ui.showConsoleProgress"] = "false"
    # Spark's web pages take their address only from the environment.
    is_ours = "SPARK_LOCAL_IP" not in os.environ
    if is_ours:
        # The second tells ensgd that users' commands are not to get the first.
        os.environ.update(SPARK_LOCAL_IP=_LOOPBACK, ENSGD_WAS_SPARK_LOCAL_IP="")
    try:
        builder = SparkSession.builder.master("local[*]").appName("ensgd")
        return builder.config(map=dict(config)).getOrCreate()
    finally:
        if is_ours:
            del os.environ["SPARK_LOCAL_IP"], os.environ["ENSGD_WAS_SPARK_LOCAL_IP"]


def _default_heap() -> str:
    """Returns a quarter of the memory, as Java would take; Spark's own default is 1 GB."""
    if not hasattr(os, "sysconf"):
        return "2g"
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return f"{max(1024, memory // 4 >> 20)}m"


def _add_jar(context: Any) -> None:
    jvm = context._jvm
    if int(jvm.System.getProperty("java.specification.version").split(".")[0]) < 17:
        raise EnsgdError("this Spark runs on a Java before 17; start it on a later one")
    loader = jvm.Thread.currentThread().getContextClassLoader()
    jar = jvm.java.io.File(JAR).toURI()
    found = loader.getResource("org/ensgd/cli/PythonCall.class")
    if found is None:
        if not os.path.exists(JAR):
            raise EnsgdError(f"{JAR} is missing; install the wheel that 'mvn package' builds")
        try:
            loader.addURL(jar.toURL())
        except Py4JError:
            raise EnsgdError(f"this Spark takes no new jar; start it with --jars {JAR}") from None
    is_ours = found is None or jar.toString() in found.toString()
    if is_ours and not context._jsc.isLocal():
        context._jsc.addJar(jar.toString())
