#include <filesystem>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/mock_service.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

/// Runs `vshake init` in the folder, with these lines typed.
test::Finished init_in(const test::TemporaryFolder& folder, const std::vector<std::string>& arguments,
                       const std::string& typed = "") {
    std::vector<std::string> command{
        "sh",         "-c",  R"(cd "$0" && exec "$@" <typed)", folder.path(), test::program_path(), "init",
        "--data-dir", "data"};
    command.insert(command.end(), arguments.begin(), arguments.end());
    folder.write("typed", typed);
    return test::run(command);
}

}  // namespace

TEST_CASE("init writes a short file, contacts nothing, and its next step sends the test SMS") {
    const test::TemporaryFolder folder;
    const test::MockService seiscomp({204});
    const test::MockService gateway;
    const std::string watched = "it's \"ș\\ input";
    folder.write(watched + "/.keep", "");
    const auto init = init_in(
        folder, {"seiscomp", "--folder", watched, "--fdsnws", seiscomp.url() + "/fdsnws/", "--sms-gateway",
                 gateway.url() + "/send?to={to}&text={text}", "--sms-to", "+40700000001", "--sms-to", "+40700000002"});
    REQUIRE_MESSAGE(init.exit_code == 0, init.errors);
    CHECK(seiscomp.requests().size() + gateway.requests().size() == 0);
    CHECK(split(read_file(folder / "vshake.toml"), '\n').size() < 40);
    CHECK(std::filesystem::status(folder / "vshake.toml").permissions() == std::filesystem::perms(0600));
    CHECK_CONTAINS(init.output, "vshake check --send-test --config vshake.toml");

    // From another working folder, so the paths must be whole.
    const auto check = test::run_vshake({"check", "--send-test", "--config", folder / "vshake.toml"});
    CHECK_MESSAGE(check.exit_code == 0, check.output);
    CHECK(seiscomp.requests().at(0).target.starts_with("/fdsnws/event/1/query?"));
    CHECK(gateway.requests().size() == 2);
}

TEST_CASE("init asks, asks again after a bad answer, and writes what the options would") {
    const test::TemporaryFolder folder;
    const auto asked = init_in(folder, {},
                               "seismic\nShakeMap\n/srv/data\nmaps.example.org\nhttps://maps.example.org\r\n"
                               "+40 700 000 001, +40700000002\nhttp://127.0.0.1:1/\n+40700000001,+40700000002\n"
                               "http://127.0.0.1:1/?{to}{text}\n");
    REQUIRE_MESSAGE(asked.exit_code == 0, asked.errors);
    for (const char* complaint : {"one of public, seiscomp, shakemap", "server.public_url: is", "{to} and {text}"}) {
        CHECK_CONTAINS(asked.output, complaint);
    }
    init_in(folder, {"shakemap", "--out", "by-options.toml", "--folder", "/srv/data", "--public-url",
                     "https://maps.example.org", "--sms-gateway", "http://127.0.0.1:1/?{to}{text}", "--sms-to",
                     "+40700000001", "+40700000002"});
    CHECK(read_file(folder / "vshake.toml") == read_file(folder / "by-options.toml"));
}

TEST_CASE("init says when nobody will be told, and turns on no subscriber") {
    const test::TemporaryFolder folder;
    CHECK_CONTAINS(init_in(folder, {"public"}).output, "nobody will be told");
    const std::string text = read_file(folder / "vshake.toml");
    CHECK_CONTAINS(text, "\n[[feed]]\nname = \"emsc\"");
    CHECK_CONTAINS(text, "\n# [[sms]]");
}

TEST_CASE("init overwrites nothing, and writes nothing if it refuses") {
    const test::TemporaryFolder folder;
    folder.write("mine.toml", "# mine");
    std::filesystem::create_symlink(folder / "vshake.toml", folder / "link.toml");
    const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
        {{"public", "--out", "mine.toml"}, "mine.toml exists"},
        {{"public", "--out", "link.toml"}, "link.toml exists"},
        {{}, "not all answered"},
        {{"--folder", "/srv"}, "name a set-up too"},
        {{"earthworm"}, "one of public, seiscomp, shakemap"},
        {{"shakemap"}, "--folder: is needed"},
        {{"public", "--folder", "/srv"}, "--folder: is not used"},
        {{"public", "--fdsnws", "http://127.0.0.1:1"}, "--fdsnws: is used only"},
        {{"public", "--sms-to", "+40700000001"}, "go together"},
        {{"public", "--public-url", "https://x\"\n[store]"}, "server.public_url: is"},
    };
    for (const auto& bad : cases) {
        const auto refused = init_in(folder, bad.first);
        CHECK(refused.exit_code == 2);
        CHECK_CONTAINS(refused.errors, bad.second);
    }
    CHECK(read_file(folder / "mine.toml") == "# mine");
    CHECK(!std::filesystem::exists(folder / "vshake.toml"));
}

TEST_CASE("the command line, the API and a map all give the version in CMakeLists.txt") {
    const std::string build = read_file(test::source_path("CMakeLists.txt"));
    const std::string version(split(std::string_view(build).substr(build.find("project(vshake VERSION ")), ' ').at(2));
    const test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    CHECK(test::run_vshake({"--version"}).output == "vshake " + version + '\n');
    CHECK(server.get("/status").json().at("version") == version);
    CHECK(server.get_at_root("/healthz").json().at("version") == version);
    CHECK(server.get("/events/quake/maps/1/info.json").json().at("software").at("version") == version);
}

}  // namespace vshake
