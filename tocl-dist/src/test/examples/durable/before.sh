./tocl run Shard.java &
