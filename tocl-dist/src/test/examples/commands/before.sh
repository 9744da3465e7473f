head -c 3000000 /dev/urandom >movie.mkv
mkdir photos copies
cp movie.mkv photos
