./tocl search docs --serve --shards 1 >url &
until [[ -s url ]]; do
  kill -0 $!
  sleep 0.1
done

# Runs top, and ends it once it has drawn a screen.
until_ctrl_c() {
  if [[ $* == *--once* || $* == *--prometheus* ]]; then
    "$@"
    return
  fi
  "$@" >screen &
  until grep -q queued screen; do
    kill -0 $!
    sleep 0.1
  done
  kill $!
}
