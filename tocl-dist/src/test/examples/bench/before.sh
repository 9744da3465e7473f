# The page's own benchmarks are only parsed, so one short run gives plot its input.
"$ARCHIVE/bin/tocl" bench pingpong --size 8,1KiB --rounds 1 --warmup 10ms --round-time 10ms \
  --out before.json --out after.csv --out mpich.np
for name in curve bonding cut; do cp before.json $name.json; done
