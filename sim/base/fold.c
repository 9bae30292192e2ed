#include "sim/base/fold.h"

#include <stdbool.h>

#include "sim/base/alloc.h"
#include "sim/base/buffer.h"
#include "sim/base/utf8.h"

/* From the Unicode Character Database: for each combining mark, the letters that hold it, each
 * followed by the letter without it. */
static const struct {
    uint32_t mark;
    const char *letters;
} accents[] = {
    {0x300, "àaèeìiòoùuǜüѐеѝиầâằăềêồôờơừưỳy"},
    {0x301, "áaéeíióoúuýyćcĺlńnŕrśsźzǘüΐϊάαέεήηίι"
            "ΰϋόούυώωѓгќкấâắăếêốôớơứư"},
    {0x302, "âaêeîiôoûuĉcĝgĥhĵjŝsŵwŷyậạệẹộọ"},
    {0x303, "ãañnõoĩiũuẫâẵăẽeễêỗôỡơữưỹy"},
    {0x304, "āaēeīiōoūuǖü"},
    {0x306, "ăaĕeğgĭiŏoŭuйиўуặạ"},
    {0x307, "ċcėeġgİIżz"},
    {0x308, "äaëeïiöoüuÿyϊιϋυёеїі"},
    {0x309, "ảaẩâẳăẻeểêỉiỏoổôởơủuửưỷy"},
    {0x30a, "åaůu"},
    {0x30b, "őoűu"},
    {0x30c, "čcďděeľlňnřršsťtžzǎaǐiǒoǔuǚü"},
    {0x31b, "ơoưu"},
    {0x323, "ạaẹeịiọoợơụuựưỵy"},
    {0x326, "șsțt"},
    {0x327, "çcģgķkļlņnŗrşsţt"},
    {0x328, "ąaęeįiųu"},
    {0x3099, "がかぎきぐくげけごこざさじしずすぜせぞそだたぢちづつでてどとばはびひぶふ"
             "べへぼほゔうゞゝガカギキグクゲケゴコザサジシズスゼセゾソダタヂチヅツデテ"
             "ドトバハビヒブフベヘボホヴウヷワヸヰヹヱヺヲ"},
    {0x309a, "ぱはぴひぷふぺへぽほパハピヒプフペヘポホ"},
};

/* Capitals from `first` to `last`, every `step`, are `shift` below their small letters. */
static const struct {
    uint32_t first, last, step, shift;
} capitals[] = {
    {'A', 'Z', 1, 32},     {0xc0, 0xd6, 1, 32},    {0xd8, 0xde, 1, 32},   {0x100, 0x12e, 2, 1},
    {0x132, 0x136, 2, 1},  {0x139, 0x147, 2, 1},   {0x14a, 0x176, 2, 1},  {0x179, 0x17d, 2, 1},
    {0x1a0, 0x1a0, 1, 1},  {0x1af, 0x1af, 1, 1},   {0x1cd, 0x1db, 2, 1},  {0x218, 0x21a, 2, 1},
    {0x386, 0x386, 1, 38}, {0x388, 0x38a, 1, 37},  {0x38c, 0x38c, 1, 64}, {0x38e, 0x38f, 1, 63},
    {0x391, 0x3ab, 1, 32}, {0x3c2, 0x3c2, 1, 1},   {0x400, 0x40f, 1, 80}, {0x410, 0x42f, 1, 32},
    {0x490, 0x490, 1, 1},  {0x1ea0, 0x1ef8, 2, 1},
};

enum { FIRST_SYLLABLE = 0xac00, LAST_SYLLABLE = 0xd7a3, VOWELS = 21, FINALS = 28 };

static void add_code(Buffer *out, uint32_t code) {
    static const uint32_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (int i = more; i >= 0; i--) {
        uint32_t bits = code >> (6 * i);
        buffer_append(out,
                      &(unsigned char){
                          (unsigned char)(i == more ? leads[more] | bits : 0x80 | (bits & 0x3f))},
                      1);
    }
}

static uint32_t plain_and_small(uint32_t code) {
    if (code == 0xa0 || (code >= 0x2000 && code <= 0x200a) || code == 0x202f || code == 0x3000) {
        return ' ';
    }
    code -= code >= 0xff01 && code <= 0xff5e ? 0xff01 - '!' : 0;
    for (int i = 0; i < COUNT_OF(capitals) && code >= capitals[i].first; i++) {
        if (code <= capitals[i].last && (code - capitals[i].first) % capitals[i].step == 0) {
            return code + capitals[i].shift;
        }
    }
    return code;
}

/* Takes one mark off the letter and returns it, or 0. */
static uint32_t take_mark(uint32_t *letter) {
    for (int i = 0; *letter >= 0x80 && i < COUNT_OF(accents); i++) {
        for (const char *at = accents[i].letters; *at != '\0';) {
            uint32_t marked = 0;
            uint32_t bare = 0;
            at += utf8_read(at, &marked);
            at += utf8_read(at, &bare);
            if (marked == *letter) {
                *letter = plain_and_small(bare);
                return accents[i].mark;
            }
        }
    }
    return 0;
}

static void add_parts(Buffer *out, uint32_t code) {
    uint32_t parts[2];
    if (code >= FIRST_SYLLABLE && code <= LAST_SYLLABLE) {
        uint32_t index = code - FIRST_SYLLABLE;
        code = 0x1100 + index / (VOWELS * FINALS);
        parts[1] = 0x1161 + index / FINALS % VOWELS;
        parts[0] = index % FINALS != 0 ? 0x11a7 + index % FINALS : 0;
    } else {
        parts[0] = take_mark(&code);
        parts[1] = take_mark(&code);
    }
    add_code(out, code);
    for (int i = 1; i >= 0; i--) {
        if (parts[i] != 0) {
            add_code(out, parts[i]);
        }
    }
}

char *fold_text(const char *text) {
    Buffer out = {0};
    buffer_add(&out, "");
    while (*text != '\0') {
        uint32_t code = 0;
        int length = utf8_read(text, &code);
        bool invisible = (code >= 0x200b && code <= 0x200f) || code == 0x2060 || code == 0xad;
        if (length == 0) {
            buffer_append(&out, text++, 1);
        } else if (!invisible) {
            add_parts(&out, plain_and_small(code));
        }
        text += length;
    }
    return out.bytes;
}
