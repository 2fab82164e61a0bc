#pragma once

// For listener.cpp alone, which keeps Beast in one translation unit.

#include <utility>  // Asio 1.74 uses std::exchange without including it

#include <fmt/format.h>

#include <atomic>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <ctime>
#include <deque>

#include "core/text.hpp"
#include "server/http/listener.hpp"
#include "server/http/problem.hpp"

namespace vshake {

namespace asio = boost::asio;
namespace http = boost::beast::http;

/// One client. It lives on one network thread; the Responder calls hop there.
class Connection : public Responder, public std::enable_shared_from_this<Connection> {
public:
    using Clock = std::chrono::steady_clock;
    using Socket = asio::basic_stream_socket<asio::ip::tcp, asio::io_context::executor_type>;

    Connection(Socket socket, const ListenerOptions& options, HttpApplication& application,
               std::atomic<std::size_t>& open_count)
        : socket_(std::move(socket)), options_(options), application_(application), open_count_(open_count) {
        ++open_count_;
    }
    ~Connection() override { close(); }

    void start() {
        socket_.set_option(asio::ip::tcp::no_delay(true), ignored_);
        is_surplus_ = open_count_ > options_.max_connections;
        if (open_count_ > options_.max_connections + spare_connections) {
            close();
        } else {
            read_head();
        }
    }

    void close_if_overdue(Clock::time_point now) {
        if (now > deadline_) {
            close();
        }
    }

    /// The body being sent, if any, which other connections may share; and since when.
    const std::string* unsent_body() const {
        return outgoing_.empty() || is_closed_ ? nullptr : outgoing_.front().owner.get();
    }
    Clock::time_point sending_since() const { return sending_since_; }

    void close() {
        if (!is_closed_.exchange(true)) {
            socket_.close(ignored_);
            --open_count_;
        }
    }

    /// Between a whole request and the end of its reply.
    bool is_answering() const { return state_ == State::answering && socket_.is_open(); }

    void send(Response response) override {
        on_own_thread([this, response = std::move(response)] { write_reply(response); });
    }

    void begin_stream(Headers headers) override {
        on_own_thread([this, headers = std::move(headers)] {
            state_ = State::streaming;
            keeps_alive_ = false;  // the end of the connection is the end of the body
            enqueue({format_head({200, headers})});
            discard_input();
        });
    }

    bool push(SharedText text) override {
        on_own_thread([this, text = std::move(text)] {
            if (outgoing_.size() > max_stream_backlog) {
                close();
            } else {
                enqueue({{}, text, *text});
            }
        });
        return !is_closed_;
    }

private:
    enum class State { reading, answering, streaming };

    struct Outgoing {
        std::string head;
        SharedText owner;
        std::string_view body;
        bool ends_reply = false;
    };

    static constexpr std::uint32_t max_header_bytes = 16384;
    /// Past the limit, and for those who may write alone: a full house of readers must not keep an origin out.
    static constexpr std::size_t spare_connections = 500;
    static constexpr std::size_t max_stream_backlog = 256;
    /// Closing on unread input resets the connection, which can cost the client the reply that says why.
    static constexpr std::chrono::seconds linger_time{2};

    template <typename Action>
    void on_own_thread(Action action) {
        if (socket_.get_executor().running_in_this_thread()) {
            action();
        } else {
            asio::post(socket_.get_executor(), [self = shared_from_this(), action = std::move(action)] { action(); });
        }
    }

    void read_head() {
        state_ = State::reading;
        request_ = {};
        method_ = http::verb::unknown;
        parser_.emplace();
        parser_->header_limit(max_header_bytes);
        parser_->body_limit(options_.max_body_bytes);
        deadline_ = Clock::now() + (is_surplus_ ? linger_time : options_.timeout);
        http::async_read_header(socket_, buffer_, *parser_,
                                [self = shared_from_this()](boost::system::error_code error, std::size_t) {
                                    error ? self->fail(error) : self->admit();
                                });
    }

    void admit() {
        const auto& head = parser_->get();
        method_ = head.method();
        keeps_alive_ = head.keep_alive() && head.version() >= 11;
        request_.method = std::string(head.method_string());
        request_.target = std::string(head.target());
        for (const auto& field : head) {
            request_.headers.emplace_back(lower_case({field.name_string().data(), field.name_string().size()}),
                                          std::string(field.value()));
        }
        auto refusal = application_.admit(request_);
        if (is_surplus_ && !refusal && (!request_.caller || request_.caller->role == Role::read)) {
            refuse(problem_for(std::make_exception_ptr(too_busy())));
            return;
        }
        if (parser_->is_done()) {
            refusal ? write_reply(*refusal) : dispatch();
        } else if (refusal) {
            refuse(*refusal);
        } else if (!request_.caller) {
            refuse(problem(400, "This request takes no body"));
        } else if (parser_->content_length().value_or(0) > options_.max_body_bytes) {
            fail(http::error::body_limit);
        } else {
            read_body();
        }
    }

    void read_body() {
        if (lower_case(request_.header("expect")) == "100-continue") {
            enqueue({"HTTP/1.1 100 Continue\r\n\r\n"});
        }
        deadline_ = Clock::now() + options_.timeout;
        buffer_.reserve(65536);  // Beast reads no more at a time than there is room for
        http::async_read(socket_, buffer_, *parser_,
                         [self = shared_from_this()](boost::system::error_code error, std::size_t) {
                             error ? self->fail(error) : self->dispatch();
                         });
    }

    void dispatch() {
        state_ = State::answering;
        deadline_ = Clock::time_point::max();
        request_.body = std::move(parser_->get().body());
        application_.handle(std::move(request_), shared_from_this());
    }

    void fail(boost::system::error_code error) {
        if (error == http::error::body_limit) {
            refuse(problem(413, fmt::format("body: is larger than the limit of {} bytes; send it in parts",
                                            options_.max_body_bytes)));
        } else if (error == http::error::header_limit || error == http::error::buffer_overflow) {
            refuse(problem(431,
                           fmt::format("The URL and headers are larger than the limit of {} bytes", max_header_bytes)));
        } else if (error.category() == make_error_code(http::error::bad_method).category() &&
                   error != http::error::end_of_stream) {
            refuse(problem(400, "Malformed HTTP: " + error.message()));
        } else {
            close();
        }
    }

    void refuse(const Response& response) {
        keeps_alive_ = false;
        write_reply(response);
    }

    void write_reply(const Response& response) {
        state_ = State::answering;
        enqueue({format_head(response), response.owner, method_ == http::verb::head ? "" : response.body, true});
    }

    static const std::string& date_header() {
        thread_local std::time_t formatted_at = 0;
        thread_local std::string header;
        if (const std::time_t time = std::time(nullptr); time != formatted_at) {
            std::tm parts{};
            header.resize(64);
            header.resize(
                std::strftime(header.data(), header.size(), "Date: %a, %d %b %Y %T GMT\r\n", gmtime_r(&time, &parts)));
            formatted_at = time;
        }
        return header;
    }

    std::string format_head(const Response& response) const {
        std::string head;
        head.reserve(768);
        fmt::format_to(std::back_inserter(head), "HTTP/1.1 {} {}\r\n{}X-Content-Type-Options: nosniff\r\n",
                       response.status, reason_phrase(response.status), date_header());
        const auto add = [&head](const Headers& headers) {
            for (const auto& [name, value] : headers) {
                head.append(name).append(": ").append(value);
                std::replace_if(
                    head.end() - std::ssize(value), head.end(), [](char c) { return c == '\r' || c == '\n'; }, ' ');
                head.append("\r\n");
            }
        };
        add(response.headers);
        if (method_ == http::verb::get || method_ == http::verb::head || method_ == http::verb::options) {
            add(options_.headers_of_reads);
        }
        if (state_ != State::streaming && response.status != 204 && response.status != 304) {
            fmt::format_to(std::back_inserter(head), "Content-Length: {}\r\n", response.body.size());
        }
        return head.append(keeps_alive_ ? "\r\n" : "Connection: close\r\n\r\n");
    }

    void enqueue(Outgoing outgoing) {
        if (is_closed_) {
            return;
        }
        outgoing_.push_back(std::move(outgoing));
        if (outgoing_.size() == 1) {
            sending_since_ = Clock::now();
            write_next();
        }
    }

    void write_next() {
        deadline_ = Clock::now() + options_.timeout;
        const Outgoing& next = outgoing_.front();
        const std::array<asio::const_buffer, 2> buffers{asio::buffer(next.head),
                                                        asio::const_buffer(next.body.data(), next.body.size())};
        socket_.async_write_some(buffers,
                                 [self = shared_from_this()](boost::system::error_code error, std::size_t bytes) {
                                     error ? self->close() : self->after_write(bytes);
                                 });
    }

    void after_write(std::size_t bytes) {
        Outgoing& written = outgoing_.front();
        written.body.remove_prefix(bytes - std::min(bytes, written.head.size()));
        written.head.erase(0, bytes);
        const bool ends_reply = written.ends_reply;
        if (written.head.empty() && written.body.empty()) {
            outgoing_.pop_front();
        }
        if (!outgoing_.empty()) {
            write_next();
        } else if (state_ == State::streaming) {
            deadline_ = Clock::time_point::max();
        } else if (ends_reply && keeps_alive_) {
            read_head();
        } else if (ends_reply) {
            state_ = State::reading;
            deadline_ = Clock::now() + linger_time;
            socket_.shutdown(Socket::shutdown_send, ignored_);
            discard_input();
        }
    }

    void discard_input() {
        buffer_.clear();
        socket_.async_read_some(buffer_.prepare(state_ == State::streaming ? 256 : 65536),
                                [self = shared_from_this()](boost::system::error_code error, std::size_t) {
                                    error ? self->close() : self->discard_input();
                                });
    }

    Socket socket_;
    const ListenerOptions& options_;
    HttpApplication& application_;
    std::atomic<std::size_t>& open_count_;
    boost::beast::flat_buffer buffer_{std::size_t{1} << 17};
    std::optional<http::request_parser<http::string_body>> parser_;
    Request request_;
    http::verb method_ = http::verb::unknown;
    bool keeps_alive_ = false;
    bool is_surplus_ = false;
    State state_ = State::reading;
    std::deque<Outgoing> outgoing_;
    Clock::time_point deadline_ = Clock::time_point::max();
    Clock::time_point sending_since_;
    std::atomic<bool> is_closed_ = false;
    boost::system::error_code ignored_;
};

}  // namespace vshake
