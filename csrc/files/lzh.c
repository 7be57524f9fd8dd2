#include "files/lzh.h"

#include <stdbool.h>

#include "files/lzh_tree.h"

/* A symbol is a literal byte or, from LITERALS on, the length of a match. */
enum { LITERALS = 256, SHORTEST_MATCH = 3, MAX_SYMBOLS = 512, LONGEST_CODE = 16 };

typedef struct {
    const uint8_t *packed;
    size_t packed_size, bits_read;
    uint8_t *plain;
    size_t size, written;
    bool has_failed;
} Stream;

/* A canonical Huffman code. */
typedef struct {
    uint16_t counts[LONGEST_CODE + 1]; /* of the codes of each length; a lone symbol has length 0 */
    uint16_t symbols[MAX_SYMBOLS];     /* in the order of their codes */
} Code;

static bool is_running(const Stream *stream) {
    return !stream->has_failed && stream->written < stream->size;
}

static unsigned read_bits(Stream *stream, unsigned count) {
    unsigned value = 0;
    for (; count; count--, stream->bits_read++) {
        if (stream->bits_read / 8 >= stream->packed_size) {
            stream->has_failed = true;
            return 0;
        }
        value = value << 1 | (stream->packed[stream->bits_read / 8] >> (7 - stream->bits_read % 8) & 1);
    }
    return value;
}

static unsigned read_symbol(Stream *stream, const Code *code) {
    unsigned rank = 0, shorter_codes = 0;
    for (int length = 0; length <= LONGEST_CODE; length++) {
        if (rank < code->counts[length])
            return code->symbols[shorter_codes + rank];
        shorter_codes += code->counts[length];
        rank = (rank - code->counts[length]) << 1 | read_bits(stream, 1);
    }
    stream->has_failed = true;
    return 0;
}

static void write_byte(Stream *stream, unsigned byte) {
    if (is_running(stream))
        stream->plain[stream->written++] = (uint8_t)byte;
}

/* An offset of 0 repeats the last byte. Before the start there are spaces. */
static void write_match(Stream *stream, unsigned symbol, size_t offset) {
    for (unsigned left = symbol - LITERALS + SHORTEST_MATCH; left; left--)
        write_byte(stream, offset < stream->written ? stream->plain[stream->written - 1 - offset] : ' ');
}

/* A length of 0 is a symbol that is not used. */
static Code code_of_lengths(const uint8_t *lengths, unsigned count) {
    Code code = {0};
    uint16_t places[LONGEST_CODE + 1] = {0};
    for (unsigned symbol = 0; symbol < count; symbol++)
        if (lengths[symbol] && lengths[symbol] <= LONGEST_CODE)
            code.counts[lengths[symbol]]++;
    for (int length = 1; length < LONGEST_CODE; length++)
        places[length + 1] = places[length] + code.counts[length];
    for (unsigned symbol = 0; symbol < count; symbol++)
        if (lengths[symbol] && lengths[symbol] <= LONGEST_CODE)
            code.symbols[places[lengths[symbol]]++] = (uint16_t)symbol;
    return code;
}

static Code read_lone_symbol(Stream *stream, unsigned bits) {
    return (Code){.counts = {1}, .symbols = {(uint16_t)read_bits(stream, bits)}};
}

/* Each length has three bits, and from 7 on it goes on in unary. */
static Code read_small_code(Stream *stream, unsigned count_bits, bool skips_after_third) {
    unsigned count = read_bits(stream, count_bits);
    if (!count)
        return read_lone_symbol(stream, count_bits);
    uint8_t lengths[MAX_SYMBOLS] = {0};
    for (unsigned symbol = 0; symbol < count; symbol++) {
        lengths[symbol] = (uint8_t)read_bits(stream, 3);
        while (lengths[symbol] >= 7 && lengths[symbol] <= LONGEST_CODE && read_bits(stream, 1))
            lengths[symbol]++;
        if (symbol == 2 && skips_after_third)
            symbol += read_bits(stream, 2);
    }
    return code_of_lengths(lengths, count);
}

/* Its lengths are in a code of their own, whose first three symbols skip unused ones. */
static Code read_main_code(Stream *stream) {
    enum { COUNT_BITS = 9 };
    static const struct {
        unsigned least, bits;
    } SKIPS[] = {{1, 0}, {3, 4}, {20, COUNT_BITS}};
    Code length_code = read_small_code(stream, 5, true);
    unsigned count = read_bits(stream, COUNT_BITS);
    if (!count)
        return read_lone_symbol(stream, COUNT_BITS);
    uint8_t lengths[MAX_SYMBOLS] = {0};
    for (unsigned symbol = 0; symbol < count;) {
        unsigned entry = read_symbol(stream, &length_code);
        if (entry <= 2)
            symbol += SKIPS[entry].least + read_bits(stream, SKIPS[entry].bits);
        else
            lengths[symbol++] = (uint8_t)(entry - 2);
    }
    return code_of_lengths(lengths, count);
}

/* The code gives the offset's width in bits. The highest of them is 1, and the others follow. */
static size_t read_offset(Stream *stream, const Code *width_code) {
    unsigned width = read_symbol(stream, width_code);
    return width ? (size_t)1 << (width - 1) | read_bits(stream, width - 1) : 0;
}

static void unpack_block(Stream *stream, unsigned width_count_bits) {
    unsigned symbols = read_bits(stream, 16);
    stream->has_failed |= !symbols;
    Code main_code = read_main_code(stream);
    Code width_code = read_small_code(stream, width_count_bits, false);
    for (; symbols && is_running(stream); symbols--) {
        unsigned symbol = read_symbol(stream, &main_code);
        if (symbol < LITERALS)
            write_byte(stream, symbol);
        else
            write_match(stream, symbol, read_offset(stream, &width_code));
    }
}

static unsigned read_adaptive_symbol(Stream *stream, LzhTree *tree) {
    int child = tree->nodes[LZH_TREE_ROOT].child;
    while (child >= 0)
        child = tree->nodes[child + (int)read_bits(stream, 1)].child;
    lzh_tree_count(tree, ~child);
    return (unsigned)~child;
}

/* An offset has twelve bits: six in a fixed code, and six as they are. */
static void unpack_adaptive(Stream *stream) {
    Code high_code = {.counts = {[3] = 1, [4] = 3, [5] = 8, [6] = 12, [7] = 24, [8] = 16}};
    for (uint16_t high = 0; high < 64; high++)
        high_code.symbols[high] = high;
    LzhTree tree;
    lzh_tree_init(&tree);
    while (is_running(stream)) {
        unsigned symbol = read_adaptive_symbol(stream, &tree);
        if (symbol < LITERALS) {
            write_byte(stream, symbol);
            continue;
        }
        unsigned high = read_symbol(stream, &high_code);
        write_match(stream, symbol, high << 6 | read_bits(stream, 6));
    }
}

size_t lzh_unpack(int method, const uint8_t *packed, size_t packed_size, uint8_t *plain, size_t size) {
    Stream stream = {.packed = packed, .packed_size = packed_size, .plain = plain, .size = size};
    if (method == 1)
        unpack_adaptive(&stream);
    else
        while (is_running(&stream))
            unpack_block(&stream, method <= 5 ? 4 : 5);
    return stream.written;
}
