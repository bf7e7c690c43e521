/* The benchmark's floor for a .sr: reads every member of a ZIP file through libzip, and does nothing with it. */
#include <stdio.h>
#include <zip.h>

int main(int argc, char **argv) {
    static char buffer[1 << 16];
    zip_t *archive = argc == 2 ? zip_open(argv[1], ZIP_RDONLY, NULL) : NULL;
    if (archive == NULL) {
        fputs("usage: bench_inflate FILE.zip\n", stderr);
        return 2;
    }
    long long total = 0;
    for (zip_int64_t i = 0; i < zip_get_num_entries(archive, 0); i++) {
        zip_file_t *member = zip_fopen_index(archive, (zip_uint64_t)i, 0);
        if (member == NULL) {
            return 1;
        }
        for (zip_int64_t size = 0; (size = zip_fread(member, buffer, sizeof buffer)) > 0;) {
            total += size;
        }
        zip_fclose(member);
    }
    zip_discard(archive);
    printf("%lld\n", total);
    return 0;
}
