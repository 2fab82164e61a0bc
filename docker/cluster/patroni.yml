# Patroni, which runs PostgreSQL and moves the primary. This file belongs in /etc/patroni/config.yml.
# docs/cluster.md says how to fill in the words between at signs.

scope: vshake
name: "@NAME@"

# Do not change this to etcd3. There, Patroni 3.0.2 renews the primary's key without checking whose it is, so a site
# that comes back from a cut can take it from the new primary, and acknowledged commits are lost.
etcd:
  # Only this site's etcd is asked, so no time goes in waiting for a lost site's.
  hosts: 127.0.0.1:2379
  use_proxies: true

restapi:
  listen: "@ADDRESS@:8008"
  connect_address: "@ADDRESS@:8008"
  authentication:
    username: patroni
    password: "@PATRONI_PASSWORD@"

bootstrap:
  # This part is read once, when the cluster is made. Later, change it with `patronictl edit-config`.
  dcs:
    # In seconds. A lost primary is replaced after ttl, which must be at least loop_wait + 2 * retry_timeout.
    ttl: 20
    loop_wait: 2
    retry_timeout: 8
    # A primary that crashes is replaced at once. The default waits five minutes for it.
    primary_start_timeout: 0
    # A commit is acknowledged only once it is on the disks of two sites, and only such a site can become primary.
    synchronous_mode: true
    synchronous_mode_strict: true
    postgresql:
      use_pg_rewind: true
      parameters:
        synchronous_commit: "on"
        # Commits wait for a lost standby until it is noticed, which by default takes a minute.
        wal_sender_timeout: 8s
        wal_receiver_timeout: 8s
        wal_retrieve_retry_interval: 1s
        # Enough log to rewind an old primary, and a limit to what is kept for a site that stays away.
        wal_keep_size: 1GB
        max_slot_wal_keep_size: 10GB
        # The connections of a lost site are closed within 20 s.
        tcp_keepalives_idle: 10
        tcp_keepalives_interval: 3
        tcp_keepalives_count: 3
  initdb:
    - encoding: UTF8
    - locale: C.UTF-8
    - data-checksums

postgresql:
  listen: "@ADDRESS@:5432"
  connect_address: "@ADDRESS@:5432"
  bin_dir: /usr/lib/postgresql/15/bin
  data_dir: /var/lib/postgresql/15/vshake
  pgpass: /var/lib/postgresql/vshake.pgpass
  use_unix_socket: true
  parameters:
    unix_socket_directories: /var/run/postgresql
  # An old primary that cannot be rewound is copied anew from the current one.
  remove_data_directory_on_rewind_failure: true
  authentication:
    superuser:
      username: postgres
      password: "@POSTGRES_PASSWORD@"
    replication:
      username: replicator
      password: "@REPLICATION_PASSWORD@"
  pg_hba:
    - local all postgres peer
    - local replication replicator scram-sha-256
    - host all vshake,postgres @ADDRESS_A@/32 scram-sha-256
    - host all vshake,postgres @ADDRESS_B@/32 scram-sha-256
    - host all vshake,postgres @ADDRESS_C@/32 scram-sha-256
    - host replication replicator @ADDRESS_A@/32 scram-sha-256
    - host replication replicator @ADDRESS_B@/32 scram-sha-256
    - host replication replicator @ADDRESS_C@/32 scram-sha-256

# If the user postgres may open this device, the machine is reset when its Patroni hangs while it is primary.
watchdog:
  mode: automatic
  device: /dev/watchdog
