pkg_check_modules(LIBZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)

lcdemu_layer(
  USES platform support player inputs/wiring
  LIBRARIES PkgConfig::LIBZIP PkgConfig::ZLIB PkgConfig::CJSON
  SOURCES
    capture.c
    capture_reader.c
    gaps.c
    formats/byte_scan.c
    formats/byte_scan_avx2.c
    formats/byte_source.c
    formats/channel_list.c
    formats/channel_merge.c
    formats/dsview.c
    formats/formats.c
    formats/hdl_names.c
    formats/hdl_values.c
    formats/text_span.c
    formats/tick_length.c
    formats/unsupported.c
    formats/zip_archive.c
    formats/analyser_table/analyser_table.c
    formats/analyser_table/table_bytes.c
    formats/analyser_table/table_edges.c
    formats/csv/csv.c
    formats/csv/csv_alike_rows.c
    formats/csv/csv_cells.c
    formats/csv/csv_columns.c
    formats/csv/csv_layout.c
    formats/csv/csv_row_time.c
    formats/csv/csv_thresholds.c
    formats/csv/csv_time.c
    formats/csv/csv_time_unit.c
    formats/csv/csv_volts.c
    formats/fst/fst.c
    formats/fst/fst_changes.c
    formats/fst/fst_file.c
    formats/fst/fst_unpack.c
    formats/saleae/saleae_binary.c
    formats/saleae/saleae_session.c
    formats/sigrok/sigrok.c
    formats/sigrok/sigrok_chunks.c
    formats/vcd/vcd.c
    formats/vcd/vcd_change_cache.c
    formats/vcd/vcd_header.c
    formats/vcd/vcd_shapes.c
    formats/vcd/vcd_signals.c
    formats/vcd/vcd_tokens.c
)

lcdemu_load_on_demand(lcdemu_inputs_capture libzip "${pkgcfg_lib_LIBZIP_zip}"
  zip_discard zip_error_fini zip_error_init zip_error_strerror zip_fclose zip_file_strerror zip_fopen zip_fread
  zip_get_name zip_name_locate zip_open_from_source zip_source_filep_create zip_source_free zip_stat zip_strerror)

# Optional: without it, zips are read through libzip alone, which is slower.
pkg_check_modules(LIBDEFLATE IMPORTED_TARGET GLOBAL libdeflate)
if(LIBDEFLATE_FOUND)
  target_compile_definitions(lcdemu_inputs_capture PRIVATE HAVE_LIBDEFLATE)
  target_link_libraries(lcdemu_inputs_capture PUBLIC PkgConfig::LIBDEFLATE)
endif()
