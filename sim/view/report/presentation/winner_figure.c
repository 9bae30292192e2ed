/* A map of winners as a figure: a cell for each pair of values, with y rising upwards. */
#include "sim/view/report/presentation/figures.h"

#include <math.h>

#include "sim/view/drawing/plot.h"

enum { PADDING = 8, LINE = 15, LABEL_ROOM = 28 };

/* A lead of this much gives a cell its deepest colour. */
#define DEEPEST_LEAD 0.5

typedef struct {
    const WinnerMap *map;
    Point corner; /* the top left of the cells */
    Point cell;   /* the size of each */
    Buffer body;
    Buffer numbers;
} Board;

static const char *value_text(const Setting *setting, const MapSide *side, int at,
                              SettingText *room) {
    return setting_text(setting, &side->items[at]->setup, room);
}

/* The cells are as large as the widest name and the largest tie need, and fill a plot's width. */
static void measure_board(Board *board) {
    const WinnerMap *map = board->map;
    SettingText room;
    double left = 0;
    double width = svg_text_width("next +10 %");
    int lines = 0;
    for (int i = 0; i < map->cells.count; i++) {
        const Group *group = map->cells.items[i];
        left = fmax(left, svg_text_width(setting_text(map->y, &group->setup, &room)));
        width = fmax(width, svg_text_width(setting_text(map->x, &group->setup, &room)));
        for (int k = 0; k < group->ranked; k++) {
            width = fmax(width, svg_text_width(group->contestants.items[k].name));
        }
        lines = group->best_count > lines ? group->best_count : lines;
    }
    board->corner.x = PLOT_MARGIN + LABEL_ROOM + left;
    board->cell.x = fmax(width + 2 * PADDING,
                         (PLOT_WIDTH - PLOT_MARGIN - board->corner.x) / map->columns.count);
    board->cell.y = fmax((lines + 1) * LINE + 2 * PADDING,
                         svg_text_width(figures_label(map->y).text) / map->rows.count);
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

/* Each of the best has a stripe of its colour, and a line with its name. */
static void draw_cell(Board *board, const Group *group, Point at) {
    double depth = 0.16 + 0.34 * sqrt(fmin(1, fmax(0, group->lead) / DEEPEST_LEAD));
    double stripe = (board->cell.x - 2) / group->best_count;
    Point pen = {at.x + board->cell.x / 2,
                 at.y + (board->cell.y - group->best_count * LINE) / 2 + 4};
    OWNED Buffer names = {0};
    for (int i = 0, drawn = 0; i < group->ranked; i++) {
        const Contestant *best = &group->contestants.items[i];
        if (best->is_best) {
            buffer_printf(&board->body,
                          "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\" "
                          "fill-opacity=\"%.2f\"/>\n",
                          at.x + 1 + stripe * drawn++, at.y + 1, stripe, board->cell.y - 2,
                          figures_look(best).colour, depth);
            svg_text(&names, pen, group->best_count == 1 ? SVG_MIDDLE SVG_BOLD : SVG_MIDDLE,
                     best->name);
            pen.y += LINE;
        }
    }
    buffer_add(&board->body, names.bytes);
    svg_text(&board->body, pen, SVG_MIDDLE " font-size=\"10\"", tables_lead(group).text);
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
                 value_text(map->y, &map->rows, row, &room));
        for (int column = 0; column < map->columns.count; column++) {
            const Group *group = winners_cell(map, column, row);
            if (group != NULL) {
                draw_cell(board, group, (Point){board->corner.x + column * board->cell.x, top});
            }
        }
    }
    for (int column = 0; column < map->columns.count; column++) {
        svg_text(&board->body, (Point){board->corner.x + (column + 0.5) * board->cell.x, foot + 16},
                 SVG_MIDDLE, value_text(map->x, &map->columns, column, &room));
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
        y = svg_paragraph(&board.body, (Point){PLOT_MARGIN, y}, width - 2 * PLOT_MARGIN, SVG_FAINT,
                          tables_key_of_winners(map));
    }
    svg_document(out, width, y - 6, map->question, &board.body, &board.numbers);
    buffer_free(&board.body);
    buffer_free(&board.numbers);
}
