/* The two font compilers, as someone who edits a font meets them. */
#include "harness/scratch.h"
#include "harness/suite.h"

#define FONTC "\"$LCDEMU_BUILD_DIR/tools/fontc/lcdemu_fontc\""
#define WIDEC "\"$LCDEMU_BUILD_DIR/tools/fontc/lcdemu_widec\""
#define START "font f 5 256\n41 A\n#...#\n"
#define FOUR_ROWS "#....\n#....\n#....\n#....\n"
#define TALL "font f 5 256\n41 A\n" FOUR_ROWS FOUR_ROWS FOUR_ROWS FOUR_ROWS

static outcome compile(const char *art) {
    write_text("art.txt", art);
    return shell(FONTC " out.inc art.txt && cat out.inc");
}

START_TEST(art_becomes_rows_and_characters) {
    const outcome result = compile("font f 5 128 // a comment\n"
                                   "00 Ж   01 none\n"
                                   "##...  ....#\n"
                                   "..#..  #####\n"
                                   "same 02 f 00 U+1F514\n"
                                   "lowered 03 f 01\n"
                                   "blank 04\n"
                                   "repeat 00 at 05-06\n");
    ck_assert_int_eq(result.status, 0);
    assert_contains(result.out, "= {\n"
                                "{24,4,0,0,0,0,0,0,0,0,0,0,0,0,0,0},\n{1,31,0,0,0,0,0,0,0,0,0,0,0,0,0,0},\n"
                                "{24,4,0,0,0,0,0,0,0,0,0,0,0,0,0,0},\n{0,1,31,0,0,0,0,0,0,0,0,0,0,0,0,0},\n");
    assert_contains(result.out, "= {\n0x416,\n0xFFFD,\n0x1F514,\n0xFFFD,\n0x20,\n0x416,\n0x416,\n0x20,\n");
    assert_contains(result.out, "= {\n1,\n1,\n1,\n1,\n1,\n1,\n1,\n0,\n");
}

START_TEST(lookalikes_are_sorted_and_keep_their_written_order) {
    const outcome result = compile("use z for é\nalike é a\nspell c as d e\n");
    assert_contains(result.out, "{0x61,0xE9},\n{0xE9,0x7A},\n{0xE9,0x61},\n}");
    assert_contains(result.out, "{0x63,{0x64,0x65}}");
}

START_TEST(a_file_saved_on_windows_is_read) {
    assert_contains(compile("\xEF\xBB\xBF"
                            "font f 5 128\r\n00\tA\r\n#...#")
                        .out,
                    "= {\n{17,0,");
}

static const struct {
    const char *art, *message;
} mistakes[] = {
    {"41 A\n", "art.txt:1: glyphs need a \"font NAME WIDTH CODES\" line"},
    {"alike l 1\n", "art.txt:1: one ASCII character must not stand in for another"},
    {"font f 5\n", "art.txt:1: expected \"font NAME WIDTH CODES\""},
    {"font f 6 256\n", "art.txt:1: a font is 5 or 8 dots wide"},
    {"font f; 5 256\n", "art.txt:1: \"f;\" is not a short name"},
    {START "font f 5 256\n", "art.txt:4: font f is defined twice"},
    {START "blank 40-42\n", "art.txt:4: code 41 is defined twice"},
    {START "blank 100\n", "art.txt:4: code 100 is beyond the font's last, FF"},
    {START "blank 30-20\n", "art.txt:4: \"30-20\" is not a code or a rising range"},
    {START "blnk 20\n", "art.txt:4: \"blnk\" is not a code"},
    {START "42\n", "art.txt:4: code 42 has no character"},
    {START "42 BC\n", "art.txt:4: \"BC\" is not one UTF-8 character"},
    {START "42 \xC6\n", "is not one UTF-8 character"},
    {START "42 U+D800\n", "art.txt:4: \"U+D800\" is not one UTF-8 character"},
    {START "42 B\n", "art.txt:4: the heading before has no rows of dots"},
    {START "#...\n", "art.txt:4: \"#...\" is not 5 dots"},
    {START "#.o.#\n", "art.txt:4: \"#.o.#\" is not 5 dots"},
    {START "#...# #...#\n", "art.txt:4: the row has dots for 2 glyphs, under a heading of 1"},
    {TALL "#....\n", "art.txt:19: a glyph has at most 16 rows"},
    {TALL "lowered 42 f 41\n", "art.txt:19: glyph 41 of f is too tall to be lowered"},
    {START "same 42 g 41\n", "art.txt:4: no font g of this width"},
    {START "same 50-51 f 41\n", "art.txt:4: font f has no glyph 42"},
    {START "same 42 f 41 B C\n", "art.txt:4: 2 characters are given for 1 codes"},
    {START "repeat 41 in 42\n", "art.txt:4: expected \"at\", not \"in\""},
    {"// a comment\rfont f 5 256\r", "art.txt:1: lines must end in LF or CR LF"},
    {"alike a a\n", "art.txt:1: look-alikes must be different"},
    {"spell a as b\n", "art.txt:1: expected \"spell CHARACTER as CHARACTER CHARACTER\""},
};

START_TEST(a_mistake_is_named_with_its_line_and_leaves_the_old_output) {
    write_text("out.inc", "old");
    const outcome result = compile(mistakes[_i].art);
    ck_assert_int_eq(result.status, 2);
    assert_contains(result.err, mistakes[_i].message);
    ck_assert_str_eq(shell("cat out.inc*").out, "old");
}

START_TEST(files_that_cannot_be_opened_are_named) {
    assert_contains(shell(FONTC " out.inc absent.txt").err, "absent.txt: No such file");
    write_text("art.txt", START);
    const outcome result = shell(FONTC " absent/out.inc art.txt");
    ck_assert_int_eq(result.status, 2);
    assert_contains(result.err, "absent/out.inc: cannot be written");
}

START_TEST(a_missing_or_damaged_font_is_reported_and_the_build_goes_on) {
    write_text("bad.pcf", "not a font");
    const outcome result = shell(WIDEC " out.inc NOTICE bad.pcf bad.pcf none && grep -v '^{' out.inc NOTICE");
    ck_assert_int_eq(result.status, 0);
    assert_contains(result.err, "the GB2312 hanzi will be placeholders: bad.pcf cannot be read");
    assert_contains(result.err, "the BIG5 hanzi will be placeholders: the build has no font");
    assert_contains(result.err, "xfonts-intl-chinese");
    assert_contains(result.out, "gb_by_character, NULL}");
    assert_contains(result.out, "big5_caveat \"; placeholders in this build");
    assert_contains(result.out, "NOTICE:GB2312 hanzi: placeholders");
}

/* One glyph, at GB2312 B0A1, of which only the inked 3x2 dots are stored: two from the left and one from the top. */
static const char cropped_font[] =
    "STARTFONT 2.1\nFONT test\nSIZE 16 72 72\nFONTBOUNDINGBOX 16 16 0 -2\nSTARTPROPERTIES 5\n"
    "FONT_ASCENT 14\nFONT_DESCENT 2\nCHARSET_REGISTRY \"GB2312.1980\"\nCHARSET_ENCODING \"0\"\n"
    "COPYRIGHT \"Drawn for a test\"\nENDPROPERTIES\nCHARS 1\n"
    "STARTCHAR a\nENCODING 12321\nSWIDTH 1000 0\nDWIDTH 16 0\nBBX 3 2 2 11\nBITMAP\nE0\n80\nENDCHAR\nENDFONT\n";

START_TEST(a_glyph_is_placed_in_its_cell_and_its_font_is_credited) {
    write_text("test.bdf", cropped_font);
    const outcome result = shell(WIDEC " out.inc NOTICE none test.bdf test.bdf && grep '^{0x0' out.inc && cat NOTICE");
    assert_contains(result.out, "{0x0000380020000000,0x0000000000000000,0x0000000000000000,0x0000000000000000},\nThe");
    assert_contains(result.out, "GB2312 hanzi: test.bdf\n    Drawn for a test");
    assert_contains(result.err, "the BIG5 hanzi will be placeholders: test.bdf has none of them");
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, art_becomes_rows_and_characters);
    tcase_add_test(tests, lookalikes_are_sorted_and_keep_their_written_order);
    tcase_add_test(tests, a_file_saved_on_windows_is_read);
    tcase_add_loop_test(tests, a_mistake_is_named_with_its_line_and_leaves_the_old_output, 0, COUNT(mistakes));
    tcase_add_test(tests, files_that_cannot_be_opened_are_named);
    tcase_add_test(tests, a_missing_or_damaged_font_is_reported_and_the_build_goes_on);
#ifdef LCDEMU_HAVE_FREETYPE
    tcase_add_test(tests, a_glyph_is_placed_in_its_cell_and_its_font_is_credited);
#else
    (void)a_glyph_is_placed_in_its_cell_and_its_font_is_credited;
#endif
}
