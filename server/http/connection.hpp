#pragma once

// Only listener.cpp and connection.cpp include this, since Beast is slow to compile.

#include <utility>  // Asio 1.74 uses std::exchange without including it

#include <atomic>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <deque>

#include "server/http/listener.hpp"
#include "server/http/problem.hpp"
#include "server/http/request_parser.hpp"
#include "server/http/upload_budget.hpp"

namespace vshake {

namespace asio = boost::asio;

/// What all the connections of one listener have in common.
struct SharedLoad {
    std::atomic<std::size_t> open_count = 0;
    UploadBudget uploads;
};

/// One client. It lives on one network thread; the Responder calls hop there.
class Connection : public Responder, public std::enable_shared_from_this<Connection> {
public:
    using Clock = std::chrono::steady_clock;
    using Socket = asio::basic_stream_socket<asio::ip::tcp, asio::io_context::executor_type>;

    Connection(Socket socket, const ListenerOptions& options, HttpApplication& application, SharedLoad& load);
    ~Connection() override { close(); }

    void start();
    bool finds_no_room() const { return load_.open_count > options_.max_connections + options_.spare_connections; }
    /// It holds one of the writers' spare places, and has not shown that it may write.
    bool is_unwelcome() const { return is_surplus_ && !is_writer_; }

    void close_if_overdue(Clock::time_point now);

    /// The body being sent, if any, which other connections may share; and since when.
    const std::string* unsent_body() const;
    Clock::time_point sending_since() const { return sending_since_; }

    void close();

    /// Between a whole request and the end of its reply.
    bool is_answering() const { return state_ == State::answering && socket_.is_open(); }

    void send(Response response) override;
    void begin_stream(Headers headers) override;
    bool push(SharedText text) override;

private:
    enum class State { reading, answering, streaming };

    struct Outgoing {
        std::string head;
        SharedText owner;
        std::string_view body;
        bool ends_reply = false;
    };

    static constexpr std::size_t max_stream_backlog = 256;
    /// Closing on unread input resets the connection, which can cost the client the reply that says why.
    static constexpr std::chrono::seconds linger_time{2};
    static constexpr std::chrono::milliseconds claim_interval{100};

    template <typename Action>
    void on_own_thread(Action action) {
        if (socket_.get_executor().running_in_this_thread()) {
            action();
        } else {
            asio::post(socket_.get_executor(), [self = shared_from_this(), action = std::move(action)] { action(); });
        }
    }

    void begin_request();
    void read_more(RequestParser& parser, void (Connection::*then)());
    void read_head();
    void admit(RequestParser& parser);
    void read_body();

    /// Nothing is read meanwhile, so TCP holds the client back.
    void claim_room(std::size_t bytes, Clock::time_point give_up_at);
    void dispatch(RequestParser& parser);
    void refuse(const Response& response);
    void write_reply(const Response& response);
    static const std::string& date_header();
    std::string format_head(const Response& response) const;
    void enqueue(Outgoing outgoing);
    void write_next();
    void after_write(std::size_t bytes);
    void discard_input();

    Socket socket_;
    const ListenerOptions& options_;
    HttpApplication& application_;
    SharedLoad& load_;
    RequestParser::Buffer buffer_{std::size_t{1} << 17};
    std::optional<RequestParser> parser_;  // only while a request is being read
    Request request_;
    http::verb method_ = http::verb::unknown;
    bool keeps_alive_ = false;
    bool is_surplus_ = false;
    bool is_writer_ = false;
    bool owes_continue_ = false;
    State state_ = State::reading;
    std::deque<Outgoing> outgoing_;
    Clock::time_point deadline_ = Clock::time_point::max();
    Clock::time_point sending_since_;
    std::atomic<bool> is_closed_ = false;
    boost::system::error_code ignored_;
};

}  // namespace vshake
