# The external driver serves a program.
until [[ -s my-driver/cnc.dat ]]; do
  kill -0 $!
  sleep 0.1
done
TOCL_RAILS=aeron:127.0.0.1 ./tocl run MyProgram.java
