#include <lcdemu/check.h>
#include <memory>

START_TEST(the_library_and_its_assertions_work_from_cpp) {
    lcdemu_config config;
    ck_assert(lcdemu_config_init(&config, "16x2"));
    config.start = LCDEMU_START_RUNNING;
    const std::unique_ptr<lcdemu, decltype(&lcdemu_destroy)> lcd(lcdemu_create(&config), lcdemu_destroy);
    lcdemu_write(lcd.get(), 0, LCDEMU_MS, true, 'T');
    lcdemu_assert_screen(lcd.get(), "T", nullptr);
    lcdemu_assert_dot(lcd.get(), 0, 0, true);
    lcdemu_assert_no_errors(lcd.get());
}
END_TEST

int main() {
    TCase *tests = tcase_create("all");
    tcase_add_test(tests, the_library_and_its_assertions_work_from_cpp);
    Suite *suite = suite_create("C++");
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed;
}
