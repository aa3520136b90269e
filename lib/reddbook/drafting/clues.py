"""How crews head their columns, and what their codes ordinarily mean. Patterns apply to lower-case words."""

from dataclasses import replace

from reddbook.drafting.clue import Clue
from reddbook.drafting.other_clues import AGE, OF_FISH, OTHER_CLUES

WATER = r"\w (creek|cr|ck|crk|river|r|fork|slough|brook)\b"
YES, NO = r"y|yes|true|t|x|1|-1", r"n|no|false|f|0"
UNKNOWN = (
    r"unk|unkn|unknown|uk|und|undet|undetermined|unsure|not (checked|recorded|examined|sampled"
    r"|determined)|nr|nd|\?+|skeleton|skel"
)
NOT_COUNTED = (
    r"nc|nd|ns|n c|n d|no (count|counts|data|video|record|survey)|not (counted|recorded|reviewed|fishing|operating|surveyed)"
    r"|missing|missed|(weir|counter|camera|video|sonar|trap) (out|off|down|pulled|flooded)|flood(ed)?|high water|outage"
    r"|offline|inoperable|inop|-9{2,}|# ?(div 0|value|ref)"
)
NO_SURVEY = r"no surveys?\b.*|not surveyed.*|survey cancell?ed.*"
NO_TAG = r"chop\w*|c|ch|cut|pitched|skel(eton)?|nt|no tag|not tagged|none|untagged|unmarked"
SAMPLES = r"\b(samples?|scales?|heads?|snouts?|cwts?|otoliths?|tissues?|genetics?|dna)\b"
OTHER_TAGS = (
    rf"{SAMPLES}|\b(headtag|coded|wire|hallprint|radio|pit|acoustic|wand"
    r"|colou?r|type|date|week|wk|period|condition|lost|loss|scar|count|total|by|location|reach|section|site|crew|clips?)\b"
)
_RECOVERY = r"\b(recap\w*|recov\w*|re cap\w*|resight\w*|old|previous|prev|prior|existing|found|return(ed)?|tags? in$)\b"
_TAG = (
    r"\b(tags?|disc|disk|disctag|jaw|jawtag|hog ?ring|floy|floytag|zip ?tie"
    r"|spaghetti|opercle|anchor|t ?bar|petersen|cinch|mark|tagnum|tagno|tagid)\b"
)
ENVIRONMENT = {
    "flow": r"\b(flows?|discharge|streamflow|cfs|cms|q)\b",
    "temperature": r"\b(temp|temperature|wtemp|watertemp)\b",
    "turbidity": r"\b(turb|turbidity|ntu|fnu)\b",
    "visibility": r"\b(vis|visibility|secchi|clarity)\b",
    "oxygen": r"\b(oxygen|do)\b",
}
_CLERICAL = (
    r"\b(enter\w*|entry|modif\w*|creat\w*|updat\w*|edit\w*|qc|qa|proof\w*|review\w*|read|aged|process\w*)\b"
)
_CHECKED = r"\bcheck"  # the typing, or with no other date a trap

CLUES = {
    "date": Clue(
        r"\b(date|day|datetime|timestamp|when|surveydate)\b",
        _CLERICAL + r"|\b(end|back|recap\w*|recov\w*)\b",
        last_resort=_CHECKED,
        by_values=True,
    ),
    "year": Clue(r"\b(year|yr|season)\b", r"\b(brood|by|cohort|water|release|migrant)\b"),
    "brood_year": Clue(r"\b(brood|by|cohort)\b"),
    "river": Clue(r"^(stream|creek|river|tributary|water ?body)( name)?$", by_values=True),
    "run": Clue(r"^(run|race)( type| name)?$"),
    "species": Clue(
        r"\b(species|spp|sp|taxon)\b|^(common name|fish type)$", r"\b(other|id)\b", by_values=True
    ),
    "period": Clue(
        r"\b(week|wk|period|occasion|pass)\b|^survey( (no|num|number|#))?$",
        r"\b(tag\w*|recov\w*|recap\w*|day|colou?r|id)\b",
        {"0": r"pre\b.*|preseason|presurvey"},
    ),
    "reach": Clue(
        r"\b(reach|section|sect|sec|segment|area|location|site|riffle|zone)\b",
        r"\b(group|length|tag|id of|recap\w*|recov\w*)\b|\d$",
        describes=True,
    ),
    "tag": Clue(_TAG + r"|^(applied|new)$", f"{OTHER_TAGS}|{_RECOVERY}|\\bchop"),
    "recapture_tag": Clue(_RECOVERY, OTHER_TAGS),
    "chop_tag": Clue(
        r"\bchop\w*\b.*(\b(id|tag|no|num|number)\b|#)|\btag\b.*\bchop", OTHER_TAGS + "|header|#.* chop"
    ),
    "action": Clue(
        (
            r"\b(action|disposition|disp|status|event|activity|encounter)\b|^(code|type|path|(capture|record"
            r"|carcass|mark) (type|code))( #)?$|\b(tag|mark)\w* .*\brecap|^t r c$|^m r( c)?$"
        ),
        r"\b(spawn\w*|clip|ad|cwt|id|sample|date)\b",
        {
            "tag": r"t|tag|tagged|new tag|tag applied|applied|mark|marked|disc|tagged (and )?released|tag release",
            "recapture": (
                r"r|recaps?|recapture|recaptured|recovery|recovered|rec|resight(ed)?|(recap|recapture"
                r"|recaptured) (and )?rel(ease|eased)?"
            ),
            "chop": (
                r"c|chop|chops|chopped|pitched|cut( in (half|two))?|untagged|unmarked"
                r"|(recap|recapture|recaptured|recovered) (and )?chop(ped)?"
                r"|chop(ped)? (recap|recapture|with tag)"
            ),
            "new": r"new|first|first capture|initial|new carcass|fresh|decayed|non ?fresh|not fresh",
            "unretrieved": r"unretriev(ed|able)|irretrievable|inaccessible|unreachable|out of reach|not retrieved",
            "none": r"(\w+ )?(none|no (fish|carcass(es)?)( \w+)?)",
        },
        {_RECOVERY: ("recapture", "new")},
        by_values=True,
    ),
    "fate": Clue(
        r"\b(fate|chop|chopped|rel|release|released|removed)\b",
        r"\b(id|date|count|total|site|recap\w*)\b|#",
        {
            "released": r"r|rel|release|released|returned( to river)?|left|left in river|not chopped|tagged",
            "chopped": r"c|ch|chop|chopped|pitched|cut( in (half|two))?|removed",
        },
        {
            r"\bnot\b": None,
            r"^(?!.*\brel)(?=.*\b(chop|remov|cut))": ("chopped", "released"),
            r"^(?!.*chop)(?=.*\b(rel|return))": ("released", "chopped"),
        },
        by_values=True,
    ),
    "count": Clue(
        r"^(total |chop |carcass |fish )?(n|no|num|nbr|number|#|qty|quantity|count|cnt|total|tally|freq|frequency)"
        + OF_FISH
        + "|^(carcasses|fish)$",
        r"^(fish|carcass) (no|num|number|#)$",
    ),
    "sex": Clue(
        r"\b(sex|gender)\b|^m f$",
        r"\bratio\b",
        {
            "female": r"f|fem|female|females|hen|jill",
            "male": r"m|male|males|buck|j|jack",
            "unknown": f"u|{UNKNOWN}",
        },
        by_values=True,
        describes=True,
    ),
    "fork_length": Clue(
        r"\b(fl|fork|forklength|length|len|lgth|size)\b",
        (
            r"\b(mef|metf|meps|mehp|mid ?eye|poh|pohl|postorbit\w*|total|tl|standard|head|redd|reach|class|type"
            r"|units?|mean|avg|sd)\b"
        ),
        describes=True,
    ),
    "spawned": Clue(
        r"spawn|\b(psm|spent|eggs?|retention|voided)\b",
        r"\b(date|year|area|ground)\b",
        {
            "spawned": r"s|sp|spawned( out)?|spent|full|fully( spawned)?|complete(ly)?( spawned)?|post ?spawn(ed)?",
            "partial": r"p|part|partial(ly)?( spawned)?|partly( spawned)?|half",
            "unspawned": r"unspawned|un spawned|not spawned|pre ?spawn(ed)?( mort\w*)?|psm|green|gravid",
            "unknown": UNKNOWN,
        },
        {
            r"\b(pre ?spawn\w*|psm|(un|not |non )spawned)\b": ("unspawned", "spawned"),
            r"egg|retention|%|percent": None,
            "spawn|spent": ("spawned", "unspawned"),
        },
        by_values=True,
        describes=True,
    ),
    "condition": Clue(
        r"\b(condition|cond|fresh|freshness|decay\w*|eyes?)\b",
        r"spawn|\b(water|weather|river|tag|flow|scale|view\w*|chops|count|total)\b",
        {
            "fresh": r"f|fr|fresh|clear( eyed?)?",
            "decayed": r"d|dec|nf|decayed|decay|non ?fresh|not fresh|old|rotten|decomposed|cloudy|skeleton|skel|sk",
            "unknown": r"u|unk|unknown|uk",
        },
        {
            r"^(not|non) fresh": ("decayed", "fresh"),
            r"^fresh": ("fresh", "decayed"),
            r"^decay": ("decayed", "fresh"),
        },
        by_values=True,
        describes=True,
    ),
    "clipped": Clue(
        r"\b(clips?|clipped|unclipped|adclip|adipose|ad|afc)\b",
        r"\b(confidence|count|dna|tissue|genetic|operc\w*|sample)\b",
        {
            "yes": r"ad|adc|ad ?clip(ped)?|clip(ped)?|adipose clip(ped)?",
            "no": r"no clip|not clipped|un ?clip(ped)?|unmarked|um|intact|none",
            "unknown": UNKNOWN,
        },
        {
            r"\b(present|intact|unclipped|not|no)\b(?<!yes no)": ("no", "yes"),
            "clip|absent|missing|afc": ("yes", "no"),
            "": None,
        },
        describes=True,
    ),
    "bank": Clue(
        r"\b(bank|side)\b",
        "channel",
        {
            "left": r"l|lb|left( bank)?|rl",
            "right": r"r|rb|right( bank)?|rr",
            "middle": r"m|mc|mid|middle|cent(er|re)",
        },
        describes=True,
    ),
    "cwt_code": Clue(
        r"\b(cwt|coded wire)\b.*\b(code|tag|number|no)\b|^cwt$|^tag ?code$",
        r"\b(header|id|head|detected|present)\b",
        describes=True,
    ),
    "age": replace(AGE, describes=True),
    "live_count": Clue(r"\b(live|lives|alive)\b|^# (of )?(salmon|fish)$", describes=True),
    "redd_count": Clue(r"\bredds\b|\bredd (count|total)\b", r"\b(cum\w*|old)\b"),
    **{
        name: Clue(pattern, r"\b(air|cd|code|flag|id)\b", describes=True)
        for name, pattern in ENVIRONMENT.items()
    },
    "survey_week": Clue(
        r"\b(week|wk|period|survey)\b", r"\b(calendar|julian|stat\w*|date|id|tag\w*|recov\w*)\b"
    ),
    "captured_count": Clue(
        r"\b(captured|examined|handled|inspected)\b|^(total|new)( new)? (carcasses|fish)$|^carcasses$",
        r"\b(recap\w*|cum\w*)\b",
    ),
    "tagged_count": Clue(
        r"\b(tagged|marked)\b|\btags? (applied|out|released)\b|^new tags$",
        r"\b(week|wk|period|recov\w*|recap\w*|cum\w*)\b",
    ),
    "tag_week": Clue(r"\b(tag|mark|release)\w* (week|wk|period)\b|\b(week|wk|period) (of )?(tag|mark)"),
    "recovery_week": Clue(r"\b(recov|recap)\w* (week|wk|period)\b|\b(week|wk|period) (of )?(recov|recap)"),
    "recovered_count": Clue(r"\b(recov\w*|recap\w*)\b|^(n|count|number|tags)$", r"\b(week|wk|period)\b"),
    "time": Clue(
        r"\b(time|hour|hr)\b",
        r"\b(end|stop|counted|sampled|operat\w*|work\w*|down|off|zone|per)\b|" + f"{_CLERICAL}|{_CHECKED}",
    ),
    "minute": Clue(r"^(min|minute)$"),
    "ladder": Clue(
        r"\b(ladder|fishway|chute|lane|bank|camera|counter|tunnel)\b|^(site|station|channel|trap)( name)?$"
    ),
    "direction": Clue(
        r"\b(direction|dir|movement|travel)\b|^(up down|u d|us ds)$",
        r"\b(status|weir|counter|camera|trap|panels?|gate|tide|wind)\b",
        {
            "up": r"u|up|upstream|up stream|us|u s|\+",
            "down": r"d|dn|down|downstream|down stream|ds|d s|fall ?back",
            "": r"(no|0|zero) (fish|salmon).*|none|nil|nf|no (data|video|footage)|not (reviewed|recorded)",
        },
        by_values=True,
    ),
    "start": Clue(r"\b(start|begin|began|from|off|down|out)\b"),
    "end": Clue(r"\b(end|ended|stop|to|until|on|in|restored|resumed|back)\b"),
    "start_time": Clue(r"\b(start|begin|from|off|down|out) time\b|\btime (start\w*|off|down|out)\b"),
    "end_time": Clue(r"\b(end|stop|to|on|in|restored) time\b|\btime (end\w*|on|in|restored|back)\b"),
    "cause": Clue(r"\b(cause|reason|comments?|notes?|why|remarks?)\b", describes=True),
    **OTHER_CLUES,
}
NO_CLUE = Clue()


def clue_of(name: str) -> Clue:
    return CLUES.get(name, NO_CLUE)
