# shellcheck shell=bash
# Shared by ensgd and submit, which set $home to the checkout or release folder first.
: "${home:?}"

# Prints the major version, or 17 if unknown. Reading the JDK's release file saves starting a JVM.
java_version() {
  local program=${JAVA_HOME:+$JAVA_HOME/bin/}java release version=
  release=$(dirname "$(readlink -f "$(command -v "$program")" 2>/dev/null)")/../release
  [[ ! -r $release ]] || version=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$release")
  echo "${version:-17}"
}

java_major=$(java_version)

# Says whether this machine meets a condition of conf/kernel.options.
meets() {
  case $1 in
    avx512) [[ -n $(sed -n '/avx512vl/{p;q;}' /proc/cpuinfo 2>/dev/null) ]] ;;
    jdk18+) ((java_major > 17)) ;;
  esac
}

vector_options=()
while read -r flag condition; do
  if [[ $flag == -* ]] && meets "$condition"; then vector_options+=("$flag"); fi
done <"$home/conf/kernel.options"

# Exports a variable for the JVM, and notes what it was, which users' commands get back.
override() {
  export "ENSGD_WAS_$1=${!1+=${!1}}" "$1=$2"
}

# Under an ASCII locale, such as cron's, Java cannot open a file with any other letter in its path.
if [[ $(locale charmap 2>/dev/null) =~ ANSI_X3|ASCII &&
  $(env LC_ALL=C.UTF-8 locale charmap 2>/dev/null) == UTF-8 ]]; then
  override LC_ALL C.UTF-8
fi

die() {
  printf 'ensgd: %s\n' "$*" >&2
  exit 2
}

# Sets $java.
find_java() {
  if [[ -n ${JAVA_HOME:-} ]]; then
    java=$JAVA_HOME/bin/java
    [[ -x $java ]] || die "JAVA_HOME is $JAVA_HOME, which has no bin/java. Point it at a JDK 17 or later."
  else
    java=$(command -v java) || die "Found no java. Install a JDK 17 or later, or set JAVA_HOME."
  fi
  ((java_major >= 17)) || die "$java is older than Java 17. Set JAVA_HOME to a JDK 17 or later."
}

is_built() {
  local stamp=$home/target/build.done jars=("$home"/target/ensgd-*-all.jar)
  [[ -e $stamp && -e ${jars[0]} && -e $home/target/spark/RELEASE ]] &&
    [[ -z $(find "$home"/{pom.xml,src/main,src/build,conf/paper} -newer "$stamp" -print -quit) ]]
}

# Waits for the lock on descriptor 9. The system frees it however its holder ends.
lock() {
  if command -v flock >/dev/null; then
    flock 9
  else
    perl -e 'open(my $file, ">&=", 9) or die $!; flock($file, 2) or die $!'
  fi
}

build() {
  local log=$home/target/build.log
  command -v mvn >/dev/null || die "Found no mvn to build with. Install Maven, or use a release archive."
  find_java
  mkdir -p "$home/target" 2>/dev/null || true
  [[ -w $home/target ]] || die "Cannot build: $home/target is not writable."
  echo "Building ensgd; the first build downloads its libraries. Log: $log" >&2
  {
    lock
    # Another launcher may have built it while this one waited.
    if ! is_built && ! mvn --batch-mode --file "$home/pom.xml" -Dquick -Dmaven.test.skip package \
      </dev/null >"$log" 2>&1; then
      { grep '^\[ERROR\]' "$log" || tail "$log"; } | head -n 20 >&2 || true
      die "The build failed. See $log"
    fi
  } 9>"$home/target/build.lock"
}

# Sets $lib and $jar. In a checkout it first builds what is missing or stale.
find_jar() {
  if [[ -e $home/pom.xml ]]; then
    lib=$home/target
    is_built || build
  else
    lib=$home/lib
  fi
  local jars=("$lib"/ensgd-*-all.jar)
  jar=${jars[0]}
  [[ -e $jar ]] || die "Found no ensgd jar in $lib. Unpack the release archive again."
  ((${#jars[@]} == 1)) || die "$lib holds several releases. Unpack each into a folder of its own."
}
