/* A map of winners as a figure: a cell for each pair of values, with y rising upwards. */
#include "sim/view/report/presentation/figures.h"

#include <math.h>

#include "sim/base/alloc.h"
#include "sim/view/drawing/plot.h"

enum { PADDING = 8, LABEL_ROOM = 28 };

/* A lead of this much gives a cell its deepest colour. */
#define DEEPEST_LEAD 0.5

typedef struct {
    const WinnerMap *map;
    Point corner; /* the top left of the cells */
    Point cell;   /* the size of each */
    Buffer body;
    Buffer numbers;
} Board;

/* Writes a cell's lines downwards from `top`, which is in its middle, and returns their height. */
static double write_cell(Buffer *out, const Group *group, Point top, double width) {
    width -= 2 * PADDING;
    Point pen = {top.x, top.y + 12};
    const char *duel = tables_duel(group);
    bool is_headed = duel[0] != '\0';
    pen.y = svg_paragraph(out, pen, INFINITY, SVG_MIDDLE SVG_BOLD " font-size=\"13\"", duel);
    pen.y = svg_paragraph(out, pen, width, SVG_MIDDLE, tables_margin(group).text);
    OWNED Buffer best = {0};
    buffer_printf(&best, "%s%s", is_headed ? "best: " : "", group->best_line);
    const char *small = SVG_MIDDLE " font-size=\"10\"";
    pen.y = svg_paragraph(out, pen, width, is_headed ? small : SVG_MIDDLE SVG_BOLD, best.bytes);
    return svg_paragraph(out, pen, width, small, tables_lead(group).text) - 12 - top.y;
}

static double text_height(const Group *group, double width) {
    OWNED Buffer unseen = {0};
    return write_cell(&unseen, group, (Point){0, 0}, width);
}

/* The cells are as large as the widest name and the largest tie need, and fill a plot's width. */
static void measure_board(Board *board) {
    const WinnerMap *map = board->map;
    SettingText room;
    double left = 0;
    double width = svg_text_width("next +100 %");
    for (int i = 0; i < map->cells.count; i++) {
        const Group *group = map->cells.items[i];
        left = fmax(left, svg_text_width(tables_setting(map->y, group, &room)));
        width = fmax(width, svg_text_width(tables_setting(map->x, group, &room)));
        width = fmax(width, 1.1 * svg_text_width(tables_duel(group)));
        for (int k = 0; k < group->ranked; k++) {
            width = fmax(width, svg_text_width(group->contestants.items[k].name));
        }
    }
    board->corner.x = PLOT_MARGIN + LABEL_ROOM + left;
    board->cell.x = fmax(width + 2 * PADDING + 1,
                         (PLOT_WIDTH - PLOT_MARGIN - board->corner.x) / map->columns.count);
    board->cell.y = svg_text_width(figures_label(map->y).text) / map->rows.count;
    for (int i = 0; i < map->cells.count; i++) {
        board->cell.y =
            fmax(board->cell.y, text_height(map->cells.items[i], board->cell.x) + 2 * PADDING);
    }
}

static void add_numbers(Board *board, const Group *group) {
    SettingText rooms[2];
    const Field line[] = {field_text(setting_text(board->map->x, &group->setup, &rooms[0])),
                          field_text(setting_text(board->map->y, &group->setup, &rooms[1])),
                          field_text(group->best_line),
                          field_real(isfinite(group->lead) ? group->lead : NAN),
                          field_integer(group->instances)};
    svg_add_numbers(&board->numbers, line, COUNT_OF(line));
}

/* It has the colour of the camp that wins or, without both camps, of the best. A tie is grey. */
static void draw_cell(Board *board, const Group *group, Point at) {
    static const char *const colours[] = {"#0072b2", "#e66100", "#999999"};
    Duel duel = winners_duel(group);
    const char *colour = colours[duel.winner];
    double lead = duel.winner != CAMP_NEITHER ? duel.lead : 0;
    for (int i = 0; !duel.is_held && group->best_count == 1 && i < group->ranked; i++) {
        if (group->contestants.items[i].is_best) {
            colour = figures_look(&group->contestants.items[i]).colour;
            lead = group->lead;
        }
    }
    buffer_printf(&board->body,
                  "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\" "
                  "fill-opacity=\"%.2f\"/>\n",
                  at.x + 1, at.y + 1, board->cell.x - 2, board->cell.y - 2, colour,
                  0.2 + 0.35 * sqrt(fmin(1, fmax(0, lead) / DEEPEST_LEAD)));
    Point top = {at.x + board->cell.x / 2,
                 at.y + (board->cell.y - text_height(group, board->cell.x)) / 2};
    write_cell(&board->body, group, top, board->cell.x);
    add_numbers(board, group);
}

/* Returns the y below them. */
static double draw_cells(Board *board) {
    const WinnerMap *map = board->map;
    SettingText room;
    double foot = board->corner.y + map->rows.count * board->cell.y;
    for (int row = 0; row < map->rows.count; row++) {
        double top = foot - (row + 1) * board->cell.y;
        svg_text(&board->body, (Point){board->corner.x - 6, top + board->cell.y / 2 + 4}, SVG_END,
                 tables_setting(map->y, map->rows.items[row], &room));
        for (int column = 0; column < map->columns.count; column++) {
            const Group *group = winners_cell(map, column, row);
            if (group != NULL) {
                draw_cell(board, group, (Point){board->corner.x + column * board->cell.x, top});
            }
        }
    }
    for (int column = 0; column < map->columns.count; column++) {
        svg_text(&board->body, (Point){board->corner.x + (column + 0.5) * board->cell.x, foot + 16},
                 SVG_MIDDLE, tables_setting(map->x, map->columns.items[column], &room));
    }
    svg_text(&board->body,
             (Point){board->corner.x + map->columns.count * board->cell.x / 2, foot + 36},
             SVG_MIDDLE, figures_label(map->x).text);
    svg_text(&board->body, (Point){-(board->corner.y + foot) / 2, PLOT_MARGIN + 9},
             SVG_MIDDLE SVG_UPRIGHT, figures_label(map->y).text);
    return foot + 44;
}

void figures_draw_winners(Buffer *out, const WinnerMap *map, bool bare) {
    Board board = {.map = map};
    measure_board(&board);
    double width = board.corner.x + map->columns.count * board.cell.x + PLOT_MARGIN;
    board.corner.y =
        bare ? PLOT_MARGIN : plot_draw_headings(&board.body, width, map->question, map->title);
    buffer_printf(&board.numbers, "%s,%s,best,lead,instances\n", map->x->name, map->y->name);
    double y = draw_cells(&board) + SVG_LINE_HEIGHT;
    if (!bare) {
        OWNED Buffer note = {0};
        for (int i = 0; i < map->cells.count && !figures_warn(&note, map->cells.items[i]); i++) {
        }
        tables_key_of_winners(&note, map);
        y = svg_paragraph(&board.body, (Point){PLOT_MARGIN, y}, width - 2 * PLOT_MARGIN, SVG_FAINT,
                          note.bytes);
    }
    svg_document(out, width, y - 6, map->question, &board.body, &board.numbers);
    buffer_free(&board.body);
    buffer_free(&board.numbers);
}
