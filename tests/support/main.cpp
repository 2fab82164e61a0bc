#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <cstdlib>

#include "tests/support/files.hpp"

namespace {

bool ran_nothing = false;

/// CTest picks each test by its name, and cuts a name at a semicolon. What then matches nothing must not pass.
struct EmptyRunListener : doctest::IReporter {
    explicit EmptyRunListener(const doctest::ContextOptions& /*options*/) {}

    void test_run_end(const doctest::TestRunStats& stats) override {
        ran_nothing = stats.numTestCasesPassingFilters == 0;
    }
    void report_query(const doctest::QueryData& /*query*/) override {}
    void test_run_start() override {}
    void test_case_start(const doctest::TestCaseData& /*test*/) override {}
    void test_case_reenter(const doctest::TestCaseData& /*test*/) override {}
    void test_case_end(const doctest::CurrentTestCaseStats& /*stats*/) override {}
    void test_case_exception(const doctest::TestCaseException& /*exception*/) override {}
    void subcase_start(const doctest::SubcaseSignature& /*subcase*/) override {}
    void subcase_end() override {}
    void log_assert(const doctest::AssertData& /*check*/) override {}
    void log_message(const doctest::MessageData& /*message*/) override {}
    void test_case_skipped(const doctest::TestCaseData& /*test*/) override {}
};

REGISTER_LISTENER("empty run", 1, EmptyRunListener);

}  // namespace

int main(int argc, char** argv) {
    setenv("RC_PARAMS", "seed=1990", 0);  // property tests repeat exactly, unless the caller picks another seed
    const int exit_code = doctest::Context(argc, argv).run();
    if (ran_nothing) {
        return EXIT_FAILURE;
    }
    // A failure wins over a skip, so that no skip can hide one.
    return exit_code == 0 && vshake::test::was_skipped() ? VSHAKE_SKIP_EXIT_CODE : exit_code;
}
