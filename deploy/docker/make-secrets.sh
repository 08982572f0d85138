#!/bin/sh
# Makes what compose.yaml needs, beside it or in the given folder: the project's name, a database
# password, three tokens and a self-signed certificate. It makes only what is missing, so to renew
# the certificate, remove secrets/tls.crt and secrets/tls.key and run it again.
set -eu

cd "${1:-$(dirname "$0")}"
if ! command -v openssl >/dev/null; then
  echo "make-secrets.sh: cannot find openssl" >&2
  exit 1
fi
if [ -e secrets ] && [ ! -e .env ]; then
  echo "make-secrets.sh: $PWD has secrets/ but no .env. Restore that file," \
    "because a database keeps the password that it was made with." >&2
  exit 1
fi

umask 077
if [ ! -e .env ]; then
  password=$(openssl rand -hex 24)
  printf 'COMPOSE_PROJECT_NAME=tandem\nPOSTGRES_PASSWORD=%s\n' "$password" >.env
  echo "Made $PWD/.env"
fi
mkdir -p secrets
cd secrets

# The folder keeps other users out. The files must be readable by each container's own user.
umask 022
if [ ! -e tokens.yaml ]; then
  tokens=tokens:
  for role in admin decide read; do
    [ -s "$role.token" ] || openssl rand -hex 24 >"$role.token"
    tokens="$tokens
  - {name: $role, role: $role, token: \"$(cat "$role.token")\"}"
  done
  echo "$tokens" >tokens.yaml
  echo "Made $PWD/tokens.yaml"
fi

if [ ! -e tls.crt ]; then
  if [ ! -e tls.key ]; then
    # Java refuses a key that does not give its curve by name.
    openssl ecparam -name prime256v1 -param_enc named_curve -genkey -noout -out tls.key
    chmod 644 tls.key
  fi
  openssl req -x509 -key tls.key -out tls.crt -days 365 -subj /CN=tandem \
    -addext "subjectAltName=DNS:localhost,DNS:tandem-1,DNS:tandem-2,IP:127.0.0.1"
  echo "Made $PWD/tls.crt"
fi
if [ ! -e tls.key ]; then
  echo "make-secrets.sh: $PWD has tls.crt but no tls.key. Restore the key, or remove the certificate." >&2
  exit 1
fi
