wait $!
[[ $(<replayed) == 'a page' ]]
