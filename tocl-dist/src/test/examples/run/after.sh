ls {0..3}-of-4 {0..1}-of-2--fast {0..7}-of-8

# Does with the unit of docs/run.md what systemd would, for worker@5.service.
rm 5-of-8
mkdir lib
cp app.jar "$ARCHIVE"/lib/library/*.jar lib
touch empty.properties
unit() { sed -n "s#^$1=##; T; s#%i#5#; s#/etc/tocl#empty#; s#/opt/app/##; s#/usr/bin/##; p" docs/run.md; }
read -ra command <<<"$(unit Environment) $(unit ExecStart)"
env "${command[@]}"
ls 5-of-8
