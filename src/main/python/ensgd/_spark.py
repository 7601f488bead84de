"""Joins a Spark session, and brings the jar into its JVMs. It imports PySpark only then."""
from __future__ import annotations

import os
import sys
import weakref
from typing import TYPE_CHECKING, Any

from ._errors import BadInput, EnsgdError
from ._jvm import JAR, kernel_flags

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

_with_jar: weakref.WeakSet[Any] = weakref.WeakSet()


def spark_config() -> dict[str, str]:
    """Returns the properties with which a session of your own trains at full speed.

    Use them as ``SparkSession.builder.config(map=ensgd.spark_config())``.
    """
    flags = " ".join(kernel_flags())
    return {"spark.driver.extraJavaOptions": flags, "spark.executor.extraJavaOptions": flags}


def is_frame(rows: object) -> bool:
    return "pyspark.sql" in sys.modules and isinstance(rows, sys.modules["pyspark.sql"].DataFrame)


def session(given: SparkSession | None) -> SparkSession | None:
    """Returns the given session, or else the running one if there is any, with the jar in it."""
    spark = given or _running()
    if spark is None:
        return None
    if "connect" in type(spark).__module__:
        raise BadInput("ensgd runs inside Spark's JVM; use a classic session, not Spark Connect")
    context: Any = spark.sparkContext
    if context._jsc is None:
        raise BadInput("this Spark session was stopped; start a new one")
    if context not in _with_jar:
        _add_jar(context)
        _with_jar.add(context)
    return spark


def _running() -> SparkSession | None:
    is_submitted = "PYSPARK_GATEWAY_PORT" in os.environ
    if "pyspark" not in sys.modules and not is_submitted:
        return None
    from pyspark import SparkContext
    from pyspark.sql import SparkSession

    if is_submitted or SparkContext._active_spark_context:
        return SparkSession.getActiveSession() or SparkSession.builder.getOrCreate()
    return None


def _add_jar(context: Any) -> None:
    from py4j.protocol import Py4JError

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
