import type { Questions } from "./case.ts";

export default {
  1: {
    cases: [
      {
        id: "time-as-id",
        setting:
          'This server uses the time as an id. "Tea?" and then "Coffee?" are stored in the same millisecond. Ana likes "Coffee?", so her page sends the id of that message.',
        code: `function store(text) {
  messages.push({ id: Date.now(), text, likes: 0 });
}
function like(id) {
  const message = messages.find((each) => each.id === id);
  message.likes += 1;
}`,
        ask: "Where does the server count her like?",
        choices: [
          {
            id: "second",
            text: 'On "Coffee?", the second message.',
            why: 'The server does not see which button she pressed. It gets only the id, and "Tea?" has the same one. `Date.now()` is not new at each call.',
          },
          {
            id: "both",
            text: "On both messages.",
            why: "Both do have that id, but `find` stops at the first that fits. Other code might count on both. No code could pick the right one.",
          },
          {
            id: "first",
            text: 'On "Tea?", the first message.',
            right: true,
            why: "The two messages have the same id, and `find` gives the first. An id must belong to one message alone, and a time cannot promise that.",
          },
        ],
      },
      {
        id: "pages-make-ids",
        setting:
          'Here the pages make the ids. Ana opens the chat, and sends "Tea?". Then Ben opens it on his computer, and sends "Coffee?".',
        code: `// In the page
let count = 0;
function send(text) {
  count += 1;
  post({ id: count, text });
}
// On the server
function onPost(body) {
  messages[body.id] = body.text;
}`,
        ask: "What does the server hold now?",
        choices: [
          {
            id: "replaced",
            text: 'Only "Coffee?", and it has the id 1.',
            right: true,
            why: "Each page counts by itself, so both say 1, and Ben's message replaces Ana's. Only the server sees every message. It must make the ids, or else check them.",
          },
          {
            id: "shared-count",
            text: '"Tea?" with the id 1, and "Coffee?" with 2.',
            why: "The pages run the same code, but each has its own `count`. Ben's starts at 0, whatever Ana has sent.",
          },
          {
            id: "refused",
            text: 'Only "Tea?", and it has the id 1.',
            why: "No line checks whether the id is taken. The server trusts the page, and writes over what was there.",
          },
        ],
      },
    ],
  },
  2: {
    cases: [
      {
        id: "page-sends-total",
        setting:
          "A message has 4 likes, and Ana's and Ben's pages both show that. They press Like at the same moment, before either page hears of the other. The server handles Ana's request, and then Ben's.",
        code: `// In the page
function onLikePressed(id) {
  post({ id, likes: likesShown + 1 });
}
// On the server
function onPost(body) {
  messages[body.id].likes = body.likes;
}`,
        ask: "What happens on the server?",
        choices: [
          {
            id: "six",
            text: "It takes both requests, and the count is 6.",
            why: "The server does handle them one at a time. But each page did its sum before that, from the same 4. So both requests say 5.",
          },
          {
            id: "five",
            text: "It takes both requests, and the count is 5.",
            right: true,
            why: "Both pages say 5, so one like is lost. A page's count may be old. Let the page say only what was pressed, and let the server count.",
          },
          {
            id: "conflict",
            text: "It refuses Ben's request, and the count is 5.",
            why: "Nothing here notices that Ben's number is old. The server writes 5 over 5, and nobody learns that a like was lost.",
          },
        ],
      },
      {
        id: "late-page",
        setting:
          "A server's history gives only each message's id and text. At each like, it tells all open pages that message's id and its total. A message has 3 likes when Cleo opens her page. Then Ben likes it too.",
        code: `function onHistory(messages) {
  for (const message of messages) showLikes(message.id, 0);
}
function onLike(news) {
  showLikes(news.id, news.total);
}`,
        ask: "Which count does Cleo see before Ben's like, and after it?",
        choices: [
          {
            id: "replayed",
            text: "First 3, and then 4.",
            why: "The first three likes were told to the pages that were open then. A socket does not repeat old frames for a new page.",
          },
          {
            id: "from-zero",
            text: "First 0, and then 1.",
            why: "That would be so if the page added one. But this news carries the server's total, and the page shows that.",
          },
          {
            id: "jumps",
            text: "First 0, and then 4.",
            right: true,
            why: "Cleo was not there for the first three likes, so her count is wrong until the next one. Updates are not enough: the history must carry the totals too.",
          },
        ],
      },
    ],
  },
  3: {
    lab: "deltas",
    cases: [
      {
        id: "update-lost",
        setting:
          "A message starts with no likes, and gets three. For each like, Ana's page is sent \"one more\", and Ben's page is sent the total. Both pages miss the second update. They get the first and the third.",
        code: `function onUpdateForAna() {
  anasCount += 1;
}
function onUpdateForBen(total) {
  bensCount = total;
}`,
        ask: "What do the pages show in the end?",
        choices: [
          {
            id: "both-wrong",
            text: "Ana's shows 2, and Ben's shows 2.",
            why: 'Ben got only two updates, but he does not count them. The last one says "now 3", whatever came before it.',
          },
          {
            id: "total-mends",
            text: "Ana's shows 2, and Ben's shows 3.",
            right: true,
            why: "A total is the whole truth, so the next one mends a loss. A change must arrive exactly once. Ana's page stays one behind until it reloads.",
          },
          {
            id: "both-right",
            text: "Ana's shows 3, and Ben's shows 3.",
            why: '"One more" does not say how many came before. Ana\'s page cannot even tell that it missed one.',
          },
        ],
      },
      {
        id: "updates-swapped",
        setting:
          "A message starts with no likes, and gets three. For each like, Ana's page is sent \"one more\", and Ben's page is sent the total. Nothing is lost, but the second update is slow. Both pages get it after the third.",
        code: `function onUpdateForAna() {
  anasCount += 1;
}
function onUpdateForBen(total) {
  bensCount = total;
}`,
        ask: "What do the pages show in the end?",
        choices: [
          {
            id: "total-goes-back",
            text: "Ana's shows 3, and Ben's shows 2.",
            right: true,
            why: 'Changes add up in any order. But an old total replaces a newer one: Ben hears "now 3", and then "now 2". Totals need a path that keeps order, as one socket does.',
          },
          {
            id: "change-breaks",
            text: "Ana's shows 2, and Ben's shows 3.",
            why: 'That is what a lost update does. Here Ana gets "one more" three times, and the order makes no difference. It does for Ben.',
          },
          {
            id: "both-right",
            text: "Ana's shows 3, and Ben's shows 3.",
            why: 'A total was true when it was sent, and may be old when it arrives. Ben\'s page shows the last one that it got, which is "now 2".',
          },
        ],
      },
    ],
  },
} satisfies Questions;
