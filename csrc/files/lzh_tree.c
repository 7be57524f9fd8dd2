#include "files/lzh_tree.h"

enum { HALVING_WEIGHT = 0x8000 };

static void put(LzhTree *tree, int place, LzhNode node) {
    tree->nodes[place] = node;
    if (node.child < 0)
        tree->leaves[~node.child] = (int16_t)place;
    else
        tree->parents[node.child] = tree->parents[node.child + 1] = (int16_t)place;
}

/* Builds the tree over the leaves in the first places. A new node goes after those of its own weight. */
static void join_leaves(LzhTree *tree) {
    for (int child = 0, end = LZH_TREE_SYMBOLS; end < LZH_TREE_NODES; child += 2, end++) {
        LzhNode node = {tree->nodes[child].weight + tree->nodes[child + 1].weight, (int16_t)child};
        int place = end;
        for (; tree->nodes[place - 1].weight > node.weight; place--)
            put(tree, place, tree->nodes[place - 1]);
        put(tree, place, node);
    }
}

void lzh_tree_init(LzhTree *tree) {
    for (int symbol = 0; symbol < LZH_TREE_SYMBOLS; symbol++)
        put(tree, symbol, (LzhNode){1, (int16_t)~symbol});
    join_leaves(tree);
}

static void halve_weights(LzhTree *tree) {
    for (int place = 0, leaves = 0; place < LZH_TREE_NODES; place++) {
        LzhNode node = tree->nodes[place];
        if (node.child < 0)
            put(tree, leaves++, (LzhNode){(node.weight + 1) / 2, node.child});
    }
    join_leaves(tree);
}

void lzh_tree_count(LzhTree *tree, int symbol) {
    if (tree->nodes[LZH_TREE_ROOT].weight == HALVING_WEIGHT)
        halve_weights(tree);
    int place = tree->leaves[symbol];
    while (place != LZH_TREE_ROOT) {
        /* Changing places with the last node of its weight keeps the order. */
        LzhNode node = tree->nodes[place];
        int last = place;
        while (tree->nodes[last + 1].weight == node.weight)
            last++;
        node.weight++;
        put(tree, place, tree->nodes[last]);
        put(tree, last, node);
        place = tree->parents[last];
    }
    tree->nodes[LZH_TREE_ROOT].weight++;
}
