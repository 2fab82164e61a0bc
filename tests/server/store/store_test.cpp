#include "server/store/store.hpp"

#include "core/base/files.hpp"
#include "server/store/database.hpp"
#include "server/store/postgres_engine.hpp"
#include "server/store/sqlite_engine.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/postgres_server.hpp"
#include "tests/support/samples.hpp"

namespace vshake {

TEST_CASE("a new database is in WAL mode, syncs every commit, and has a schema version") {
    const test::TemporaryFolder folder;
    const Store store(folder.path());
    Database database(database_path(folder.path()));
    CHECK(database.first([](const Statement& row) { return row.text(0); }, "PRAGMA journal_mode") == "wal");
    CHECK(database.integer("PRAGMA synchronous") == 2);
    CHECK(database.integer("PRAGMA user_version") >= 1);
}

TEST_CASE("a database from a newer release is refused and left unchanged") {
    const test::TemporaryFolder folder;
    Store(folder.path()).events().save({test::vrancea_event()});
    Database(database_path(folder.path())).execute_script("PRAGMA user_version = 999");
    const std::string before = read_file(database_path(folder.path()));
    CHECK_THROWS_WITH_AS(Store{folder.path()}, doctest::Contains("newer release"), StorageError);
    CHECK(read_file(database_path(folder.path())) == before);
}

TEST_CASE("a transaction that throws leaves nothing") {
    const test::TemporaryFolder folder;
    Store store(folder.path(), test::store_url_for(folder));
    CHECK_THROWS(store.transaction([&] {
        store.events().save({test::vrancea_event()});
        store.events().add_alias("no-such-event", "alias", "");
    }));
    CHECK_FALSE(store.events().find("quake").has_value());
}

TEST_CASE("a snapshot sees no later commit of another connection, and does not hold that connection up") {
    const test::TemporaryFolder folder;
    Store reader(folder.path(), test::store_url_for(folder));
    Store writer(folder.path(), test::store_url_for(folder));
    const auto counts = reader.snapshot([&] {
        const auto before = reader.alarms().count();
        writer.alarms().save("key", "{}");
        return std::vector{before, reader.snapshot([&] { return reader.alarms().count(); }), reader.alarms().count()};
    });
    CHECK(counts == std::vector<std::int64_t>{0, 0, 0});
    CHECK(reader.alarms().count() == 1);
}

TEST_CASE("a snapshot that loses its database halfway is read again from the held copy" *
          doctest::test_suite("sqlite")) {
    const test::TemporaryFolder folder;
    test::PostgresServer postgres;
    const std::string url = postgres.url_of("shared");
    postgres.answer_to("shared", "CREATE TABLE place AS SELECT 'shared' AS name");
    Database(folder / "held.db").execute_script("CREATE TABLE place AS SELECT 'held' AS name");
    Database database(std::make_unique<PostgresEngine>(url, node_patience),
                      std::make_unique<SqliteEngine>(folder / "held.db"));
    const auto read = [&] { return database.first(first_text, "SELECT name FROM place").value(); };
    std::vector<std::string> seen;
    database.snapshot([&] {
        seen.push_back(read());
        if (seen.size() == 1) {
            postgres.stop();
        }
        seen.push_back(read());
    });
    CHECK(seen == std::vector<std::string>{"shared", "held", "held"});
}

TEST_CASE("a write inside a snapshot is refused, and the store works afterwards") {
    const test::TemporaryFolder folder;
    Store store(folder.path(), test::store_url_for(folder));
    const auto save = [&] { return store.alarms().save("key", "{}"); };
    CHECK_THROWS_AS(store.snapshot(save), std::logic_error);
    CHECK(store.alarms().count() == 0);
    store.transaction([&] {
        save();
        CHECK(store.snapshot([&] { return store.alarms().count(); }) == 1);
    });
    CHECK(store.alarms().count() == 1);
}

TEST_CASE("text that looks like SQL is stored as text, and saving it again changes nothing") {
    const test::TemporaryFolder folder;
    Store store(folder.path(), test::store_url_for(folder));
    store.events().save({test::vrancea_event()});
    const Observations observations{{test::station_at("'); DROP TABLE events; --", {26.123456789, 45}, 0.1 + 0.2, {})},
                                    {test::report_at("Târgu \"Ocna\"", {26.6, 46.3}, 6.5)}};
    std::vector<std::pair<ObservationFact, std::string>> facts;
    for (const auto& fact : facts_of(observations, "/quake", {"' OR 1 = 1"}, 1)) {
        facts.emplace_back(fact, "quake");
    }
    CHECK(store.observations().save(facts).at("quake") == 2);
    CHECK(store.observations().save(facts).at("quake") == 0);
    CHECK(store.observations().records_of("quake").parsed() == observations);
}

TEST_CASE("owed maps come real before exercise, and large before small") {
    const test::TemporaryFolder folder;
    Store store(folder.path(), test::store_url_for(folder));
    const auto add = [&](const std::string& id, double magnitude, EventKind kind) {
        Event event = test::vrancea_event();
        event.id = id;
        event.magnitude = magnitude;
        event.kind = kind;
        store.events().save({event});
        store.events().mark_changed(id);
    };
    add("exercise", 7.9, EventKind::exercise);
    add("small", 4, EventKind::actual);
    add("large", 7, EventKind::actual);
    std::string order;
    for (const auto& owed : store.events().owed()) {
        order += owed.event.id + ' ';
    }
    CHECK(order == "large small exercise ");
}

TEST_CASE("a data folder may have any name") {
    const test::TemporaryFolder folder;
    const std::string data_dir = folder / "100% of maps?mode=ro #1";
    Store(data_dir).events().save({test::vrancea_event()});
    CHECK(std::filesystem::exists(data_dir + "/vshake.db"));
    CHECK(Store(data_dir).events().find("quake").has_value());
}

}  // namespace vshake
