#include "server/store/postgres_engine.hpp"

#include <fmt/format.h>
#include <libpq-fe.h>
#include <poll.h>

#include <array>
#include <bit>
#include <vector>

#include "core/base/text.hpp"

namespace vshake {
namespace {

constexpr int oldest_postgres = 150'000;
constexpr Oid bool_oid = 16;
constexpr Oid bytea_oid = 17;
constexpr Oid int8_oid = 20;
constexpr Oid int4_oid = 23;
constexpr Oid text_oid = 25;
constexpr Oid float8_oid = 701;

/// Turns `?` and `?2` into `$1` and `$2`. No statement has a question mark in a literal.
std::string with_dollars(std::string_view sql) {
    std::string text;
    int count = 0;
    for (std::size_t i = 0; i < sql.size(); ++i) {
        const bool is_numbered = i + 1 < sql.size() && sql[i + 1] >= '0' && sql[i + 1] <= '9';
        text += sql[i] != '?' ? std::string(1, sql[i]) : is_numbered ? "$" : fmt::format("${}", ++count);
    }
    return text;
}

/// The arrays that libpq takes. Numbers go as text, and texts and blobs as they are.
struct BoundValues {
    explicit BoundValues(std::span<const SqlValue> values) : spelt(values.size()) {
        constexpr std::array<Oid, 5> oids{0, int8_oid, float8_oid, text_oid, bytea_oid};
        for (std::size_t i = 0; i < values.size(); ++i) {
            const SqlValue& value = values[i];
            const bool is_bytes = value.type == SqlValue::Type::text || value.type == SqlValue::Type::blob;
            if (!is_bytes) {
                spelt[i] =
                    value.type == SqlValue::Type::real ? fmt::to_string(value.real) : fmt::to_string(value.integer);
            }
            types.push_back(oids.at(static_cast<std::size_t>(value.type)));
            pointers.push_back(value.is_null                      ? nullptr
                               : is_bytes && !value.bytes.empty() ? value.bytes.data()
                                                                  : spelt[i].c_str());
            lengths.push_back(static_cast<int>(value.bytes.size()));
            formats.push_back(is_bytes ? 1 : 0);
        }
    }

    std::vector<std::string> spelt;
    std::vector<Oid> types;
    std::vector<const char*> pointers;
    std::vector<int> lengths;
    std::vector<int> formats;
};

/// Its values come in PostgreSQL's binary form, in which numbers are big-endian.
class PostgresRows : public Rows {
public:
    explicit PostgresRows(std::unique_ptr<PGresult, void (*)(PGresult*)> result) : result_(std::move(result)) {}

    bool next() override { return ++row_ < PQntuples(result_.get()); }
    int column_count() const override { return PQnfields(result_.get()); }
    int changes() const override { return static_cast<int>(parse_number(PQcmdTuples(result_.get())).value_or(0)); }

    SqlValue value(int column) const override {
        if (PQgetisnull(result_.get(), row_, column) == 1) {
            return {};
        }
        const std::string_view bytes(PQgetvalue(result_.get(), row_, column), PQgetlength(result_.get(), row_, column));
        const Oid type = PQftype(result_.get(), column);
        if (type != bool_oid && type != int4_oid && type != int8_oid && type != float8_oid) {
            return {.type = type == bytea_oid ? SqlValue::Type::blob : SqlValue::Type::text,
                    .is_null = false,
                    .bytes = bytes};
        }
        std::uint64_t bits = 0;
        for (const char byte : bytes) {
            bits = bits << 8U | static_cast<unsigned char>(byte);
        }
        if (type == float8_oid) {
            return {SqlValue::Type::real, false, 0, std::bit_cast<double>(bits)};
        }
        const std::int64_t whole = type == int4_oid ? static_cast<std::int32_t>(bits) : static_cast<std::int64_t>(bits);
        return {SqlValue::Type::integer, false, whole, static_cast<double>(whole)};
    }

private:
    std::unique_ptr<PGresult, void (*)(PGresult*)> result_;
    int row_ = -1;
};

}  // namespace

PostgresEngine::PostgresEngine(std::string url, std::chrono::milliseconds patience,
                               std::shared_ptr<const NodeState> node)
    : url_(std::move(url)), patience_(patience), node_(std::move(node)), connection_(nullptr, PQfinish) {
    // libpq's own complaint would quote the address, with its password.
    const std::unique_ptr<PQconninfoOption, void (*)(PQconninfoOption*)> options(PQconninfoParse(url_.c_str(), nullptr),
                                                                                 PQconninfoFree);
    if (!options) {
        throw StorageError("store.url is no address that libpq reads; write a password's special characters as %XX");
    }
}

void PostgresEngine::connect() {
    // The address comes last, so that it may change any of these.
    const std::array<const char*, 9> keys{"target_session_attrs", "connect_timeout",  "keepalives_idle",
                                          "keepalives_interval",  "tcp_user_timeout", "application_name",
                                          "client_encoding",      "dbname",           nullptr};
    const std::array<const char*, 9> values{"read-write", "2",    "2",          "1",    "4000",
                                            "vshake",     "UTF8", url_.c_str(), nullptr};
    connection_.reset(PQconnectdbParams(keys.data(), values.data(), 1));
    is_listening_ = false;
    if (PQstatus(connection_.get()) != CONNECTION_OK) {
        lose(PQerrorMessage(connection_.get()));
    }
    if (PQserverVersion(connection_.get()) < oldest_postgres) {
        lose("the server is older than PostgreSQL 15");
    }
    // A commit whose wait for the standby is cancelled succeeds, with only a warning.
    PQsetNoticeReceiver(
        connection_.get(),
        [](void* cut_short, const PGresult* notice) {
            // The notice's text is in the server's language, and this field is not.
            const char* severity = PQresultErrorField(notice, PG_DIAG_SEVERITY_NONLOCALIZED);
            *static_cast<bool*>(cut_short) |= severity == nullptr || std::string_view(severity) == "WARNING";
        },
        &was_commit_cut_short_);
    PQsetnonblocking(connection_.get(), 1);
    // A node that freezes inside a transaction must not keep the others from writing. And a backend does not notice
    // that its client has given up, so it is told to give up at the same time. That spares a commit that waits for the
    // standby, which must never be cancelled: others would then read rows that a failover can take back.
    const std::string limits = fmt::format(
        "SET idle_in_transaction_session_timeout = '4s'; SET client_min_messages = warning; SET statement_timeout = {}",
        patience_.count());
    if (PQsendQuery(connection_.get(), limits.c_str()) == 0) {
        lose(PQerrorMessage(connection_.get()));
    }
    await_result();
}

void PostgresEngine::lose(const std::string& cause) {
    last_failure_ = shortened(cause, 500);
    connection_.reset();
    throw Unreachable();
}

PostgresEngine::Result PostgresEngine::await_result() {
    PGconn* connection = connection_.get();
    const auto deadline = std::chrono::steady_clock::now() + patience_;
    Result last(nullptr, PQclear);
    while (true) {
        const int unsent = PQflush(connection);
        if (unsent == 0 && PQisBusy(connection) == 0) {
            Result result(PQgetResult(connection), PQclear);
            if (!result) {
                break;
            }
            last = std::move(result);
            continue;
        }
        if (std::chrono::steady_clock::now() > deadline || is_read_only()) {
            lose("the server does not answer");
        }
        pollfd waiting{PQsocket(connection), static_cast<short>(unsent == 1 ? POLLIN | POLLOUT : POLLIN), 0};
        poll(&waiting, 1, 100);
        if (unsent < 0 || PQconsumeInput(connection) == 0) {
            lose(PQerrorMessage(connection));
        }
    }
    const char* state = PQresultErrorField(last.get(), PG_DIAG_SQLSTATE);
    const std::string_view code = state == nullptr ? "" : state;
    // The connection is broken, the server is stopping or gave the statement up, or it is no longer the primary.
    if (PQstatus(connection) != CONNECTION_OK || code.starts_with("08") || code.starts_with("57") || code == "25006") {
        lose(PQresultErrorMessage(last.get()));
    }
    if (PQresultStatus(last.get()) == PGRES_FATAL_ERROR) {
        const char* message = PQresultErrorField(last.get(), PG_DIAG_MESSAGE_PRIMARY);
        throw StorageError(std::string("database: ") + (message == nullptr ? "an unknown error" : message));
    }
    return last;
}

PostgresEngine::Result PostgresEngine::exchange(const std::function<int()>& send) {
    const auto attempt = [&] {
        if (is_read_only() || (is_in_transaction_ && !connection_)) {
            lose("the server is out of reach");
        }
        if (!connection_) {
            connect();
        }
        if (send() == 0) {
            lose(PQerrorMessage(connection_.get()));
        }
        return await_result();
    };
    // An idle connection may have died unseen. Outside a transaction there are only reads, which may be repeated.
    const bool may_repeat = connection_ && !is_in_transaction_;
    const auto start = std::chrono::steady_clock::now();
    try {
        return attempt();
    } catch (const Unreachable&) {
        if (!may_repeat || std::chrono::steady_clock::now() - start >= patience_) {
            throw;
        }
    }
    return attempt();
}

std::unique_ptr<Rows> PostgresEngine::run(std::string_view sql, std::span<const SqlValue> values) {
    const BoundValues bound(values);
    const std::string text = with_dollars(sql);
    return std::make_unique<PostgresRows>(exchange([&] {
        return PQsendQueryParams(connection_.get(), text.c_str(), static_cast<int>(values.size()), bound.types.data(),
                                 bound.pointers.data(), bound.lengths.data(), bound.formats.data(), 1);
    }));
}

void PostgresEngine::run_script(const std::string& sql) {
    exchange([&] { return PQsendQuery(connection_.get(), sql.c_str()); });
    is_in_transaction_ = PQtransactionStatus(connection_.get()) != PQTRANS_IDLE;
}

void PostgresEngine::begin() {
    // This row makes writers take turns, so ids commit in order. And since every transaction writes it, a repeat of an
    // earlier write also waits for the standby before it is acknowledged.
    run_script("BEGIN; UPDATE write_count SET count = count + 1");
}

void PostgresEngine::begin_snapshot() {
    // No writer waits for a reader, so a reader may pause for longer between its statements.
    run_script(fmt::format(
        "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL idle_in_transaction_session_timeout = {}",
        patience_.count()));
}

void PostgresEngine::commit(bool is_news) {
    was_commit_cut_short_ = false;
    if (PQtransactionStatus(connection_.get()) == PQTRANS_INERROR) {
        throw StorageError("database: a statement of the transaction has failed");
    }
    run_script(is_news ? "NOTIFY vshake; COMMIT" : "COMMIT");
    if (was_commit_cut_short_) {
        lose("a commit was not confirmed by the standby");
    }
}

void PostgresEngine::roll_back() {
    try {
        if (connection_) {
            is_in_transaction_ = true;
            run_script("ROLLBACK");
        }
    } catch (const StorageError&) {
        connection_.reset();  // which rolls back too
    }
    is_in_transaction_ = false;
}

void PostgresEngine::wait_for_news(std::chrono::milliseconds longest) {
    if (!connection_ || !is_listening_) {
        run_script("LISTEN vshake");
        is_listening_ = true;
        return;  // something may have been missed
    }
    const auto take_news = [&] {
        bool has_news = false;
        for (PGnotify* news = nullptr; (news = PQnotifies(connection_.get())) != nullptr; has_news = true) {
            PQfreemem(news);
        }
        return has_news;
    };
    pollfd waiting{PQsocket(connection_.get()), POLLIN, 0};
    if (!take_news() && poll(&waiting, 1, static_cast<int>(longest.count())) > 0) {
        PQconsumeInput(connection_.get());
        take_news();
    }
}

}  // namespace vshake
