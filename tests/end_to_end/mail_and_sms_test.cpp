#include <algorithm>
#include <csignal>
#include <filesystem>
#include <memory>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

class MailServer {
public:
    MailServer() {
        test::run({"openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes",
                   "-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", folder / "key.pem", "-out",
                   folder / "cert.pem"});
        process_ = std::make_unique<test::Process>(std::vector<std::string>{
            "/usr/bin/python3", test::source_path("tests/support/mail_server.py"), folder / ""});
        test::eventually([&] { return process_->output().ends_with('\n') || !process_->is_running(); });
        REQUIRE_MESSAGE(process_->is_running(), process_->errors());
    }

    std::string toml(const std::string& name, const std::string& more,
                     const std::string& password = "the-mail-password", bool is_trusted = true) const {
        return fmt::format(
            "[[email]]\nname = '{}'\nurl = 'smtp://127.0.0.1:{}'\nfrom = 'vshake@example.org'\nto = "
            "['{}@example.org']\n"
            "user = 'vshake'\npassword = '{}'\nca_file = '{}'\n{}\n",
            name, trimmed(process_->output()), name, password, is_trusted ? folder / "cert.pem" : "", more);
    }

    std::string file_once_there(const std::string& name) const {
        REQUIRE(test::eventually(
            [&] { return std::filesystem::exists(folder / name) && std::filesystem::file_size(folder / name) > 0; }));
        return read_file(folder / name);
    }

    test::TemporaryFolder folder;

private:
    std::unique_ptr<test::Process> process_;
};

}  // namespace

TEST_CASE(
    "a county's mail outlasts a refusal and a crash, with its verdict, places and bulletin, and a far county gets "
    "none") {
    const MailServer mail;
    mail.folder.write("refuse", "451 Try again later");
    test::TestServer server(test::on_coarse_grid(mail.toml("buzau", "counties = ['bz']") +
                                                 mail.toml("satu-mare", "counties = ['SM']") +
                                                 "[actions]\nheavy = 'Activați planul roșu.'\n"));
    server.post("/events", test::event_json);
    const std::string first_id = mail.file_once_there("refused");
    REQUIRE(test::eventually([&] {
        return server.process().errors().find("refuses with code 451, and says \"Try again later\"") !=
               std::string::npos;
    }));
    CHECK(server.process().errors().find("the-mail-password") == std::string::npos);
    server.stop(SIGKILL);
    std::filesystem::remove(mail.folder / "refuse");
    server.start();

    const Json letter = Json::parse(mail.file_once_there("1.json"));
    CHECK(letter["to"][0] == "buzau@example.org");
    CHECK(letter["id"] == first_id);
    CHECK_CONTAINS(letter["subject"].get<std::string>(),
                   "BZ: avarii grave probabile (VIII). Primă estimare. Prioritar: Buzău");
    CHECK_CONTAINS(letter["text"].get<std::string>(), "1. Buzău: ");
    const std::string bulletin = test::run({"pdftotext", mail.folder / "BZ-bulletin.pdf", "-"}).output;
    CHECK_CONTAINS(bulletin, "Buzău: Avarii grave");
    CHECK_CONTAINS(bulletin, "Activați planul roșu.");

    server.post("/events/quake/cancel?wait=true");
    const Json second = Json::parse(mail.file_once_there("2.json"));
    CHECK(second["to"][0] == "buzau@example.org");
    CHECK(second["subject"].get<std::string>().starts_with("ANULAT: "));
    CHECK(second["text"].get<std::string>().find("planul roșu") == std::string::npos);
}

TEST_CASE("check tells a wrong password and an untrusted mail server, and its test mail is marked") {
    const MailServer mail;
    const test::TemporaryFolder folder;
    const std::string settings =
        folder.write("vshake.toml", test::on_coarse_grid(mail.toml("good", "language = 'en'") +
                                                         mail.toml("wrong", "", "a-wrong-password") +
                                                         mail.toml("stranger", "", "the-mail-password", false)));
    const std::vector<std::string> check{"check", "--config", settings, "--data-dir", folder / "data"};
    const auto result = test::run_vshake(check);
    for (const auto* line : {"ok      email good", "FAILED  email wrong: the mail server refuses with code 535",
                             "FAILED  email stranger: SSL"}) {
        CHECK_CONTAINS(result.output, line);
    }
    CHECK(result.output.find("a-wrong-password") == std::string::npos);
    test::run_vshake({"check", "--config", settings, "--data-dir", folder / "data", "--send-test"});
    CHECK(Json::parse(mail.file_once_there("1.json"))["subject"].get<std::string>().starts_with("TEST: this message"));
}

TEST_CASE("an SMS fits 160 plain letters, starts by saying that it is an exercise, and reaches each number") {
    const test::MockService gateway({202});
    const test::TestServer server(test::on_coarse_grid(fmt::format(
        "[[sms]]\nname = 'posted'\nurl = '{0}/send'\nto = ['+40700000001', '+40700000002']\nexercises = true\n"
        "body = '{{\"to\": \"{{to}}\", \"text\": \"{{text}}\"}}'\n"
        "[[sms]]\nname = 'kannel'\nurl = '{0}/sendsms?to={{to}}&text={{text}}'\nto = ['+40700000003']\nexercises = "
        "true\nlanguage = 'en'\n",
        gateway.url())));
    server.post("/events", replaced(std::string(test::event_json), "\"lon\"", R"("kind": "exercise", "lon")"));
    REQUIRE(test::eventually([&] { return gateway.requests().size() == 3; }));
    for (const auto& request : gateway.requests()) {
        if (request.method == "GET") {
            CHECK_CONTAINS(request.target, "to=%2B40700000003&text=EXERCISE%3A%20EARTHQUAKE%20M7.2");
            continue;
        }
        const std::string text = Json::parse(request.body)["text"];
        CHECK(text.starts_with("EXERCITIU: CUTREMUR M7,2 la 1 ian 2026 02:00"));
        CHECK(text.size() <= 160);
        CHECK(std::ranges::all_of(text, [](char letter) { return letter >= ' ' && letter < '{'; }));
    }
}

TEST_CASE("an SMS gives the day, calls a first estimate that, and gives the magnitude that was mapped") {
    const test::MockService gateway({202});
    const test::TestServer server(test::on_coarse_grid(
        fmt::format("[[sms]]\nname = 'duty'\nurl = '{}'\nto = ['+40700000001']\nmin_intensity = 1\nlanguage = 'en'\n"
                    "body = '{{\"to\": \"{{to}}\", \"text\": \"{{text}}\"}}'\n",
                    gateway.url())));
    const auto text_of_message = [&](std::size_t number) {
        REQUIRE(test::eventually([&] { return gateway.requests().size() >= number; }));
        return Json::parse(gateway.requests()[number - 1].body)["text"].get<std::string>();
    };
    server.post("/events?wait=true", replaced(std::string(test::event_json), "7.2", "5.0"));
    // Midnight UTC is 02:00 in Romania in winter.
    CHECK(text_of_message(1).starts_with("EARTHQUAKE M5.0 at 1 Jan 2026 02:00"));
    CHECK_CONTAINS(text_of_message(1), "First estimate.");
    const Json revised = server.post("/events/quake/observations?wait=true", test::stations_csv).json();
    const double mapped = revised["latest_map"]["mapped_source"]["magnitude"];
    CHECK(mapped > 6);
    CHECK_CONTAINS(text_of_message(2), fmt::format("M5.0 (estimated {:.1f})", mapped));
}

}  // namespace vshake
