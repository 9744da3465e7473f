javac -d classes -cp "$(./tocl classpath)" Worker.java
jar --create --file app.jar --main-class com.example.Worker -C classes .
sed '/^package/d; s/Worker/Ring/' Worker.java >Ring.java
echo 'localhost slots=2' >hosts.txt
