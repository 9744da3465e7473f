openssl rand -hex 32 >.tocl-secret
