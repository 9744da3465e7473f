wait $!
diff -r photos copies/photos
