# shellcheck shell=bash
# The first process in the fresh namespaces of a lab's host or switch: keeper.sh NAME FOLDER.
# It holds them until its standard input ends, which it does however the lab ends. Then it ends every other process in
# them. The namespaces have no names, so they go with their last process, and their links and mounts with them.
set -eu
name=$1 folder=$2

for kind in net uts mnt; do
  if [[ /proc/$$/ns/$kind -ef /proc/$PPID/ns/$kind ]]; then
    echo "the keeper must have a $kind namespace of its own"
    exit 1
  fi
done

# Sends signal $1 to the other processes here, and fails if there are none. One that made a network of its own is still
# known by its host name's namespace, and the other way round.
signal_others() {
  local process found=1
  for process in /proc/[0-9]*; do
    if [[ $process != "/proc/$$" && ($process/ns/net -ef /proc/$$/ns/net || $process/ns/uts -ef /proc/$$/ns/uts) ]]; then
      kill "-$1" "${process#/proc/}" && found=0
    fi
  done
  return $found
}

clean_up() {
  set +e
  exec >/dev/null 2>&1
  local tick
  if signal_others TERM; then
    for ((tick = 0; tick < 60; tick++)); do
      sleep 0.05
      signal_others CONT || break
    done
    for ((tick = 0; tick < 200; tick++)); do
      signal_others KILL || break
      sleep 0.05
    done
  fi
  # The last keeper removes the folder, which the other hosts' processes need until they have ended.
  rm -f "$folder/keeper-$name"
  local keepers=("$folder"/keeper-*)
  [[ -e ${keepers[0]} ]] || rm -rf "$folder"
}

trap clean_up EXIT
: >"$folder/keeper-$name"
hostname "$name"
ip link set lo up
mount -n -t sysfs sysfs /sys # so that /sys/class/net shows this host's links
[[ ! -e /etc/hosts ]] || mount -n --bind "$folder/hosts" /etc/hosts
[[ ! -d /dev/shm || $folder == /dev/shm/* ]] || mount -n -t tmpfs tmpfs /dev/shm
echo ready
read -r _ || true
