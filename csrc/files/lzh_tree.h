/* The adaptive Huffman tree of LHA's method -lh1-, which packer and unpacker reshape alike after each symbol.
 */
#pragma once

#include <stdint.h>

enum {
    LZH_TREE_SYMBOLS = 314,
    LZH_TREE_NODES = 2 * LZH_TREE_SYMBOLS - 1,
    LZH_TREE_ROOT = LZH_TREE_NODES - 1
};

typedef struct {
    uint16_t weight;
    int16_t child; /* the first of two that stand side by side; in a leaf, ~symbol */
} LzhNode;

typedef struct {
    LzhNode nodes[LZH_TREE_NODES]; /* the lightest first */
    int16_t parents[LZH_TREE_NODES];
    int16_t leaves[LZH_TREE_SYMBOLS];
} LzhTree;

void lzh_tree_init(LzhTree *tree);
void lzh_tree_count(LzhTree *tree, int symbol);
