import type { Questions } from "./case.ts";

export default {
  1: {
    cases: [
      {
        id: "same-password",
        setting:
          "Ana and Ben choose the same password. A thief gets a copy of these two stored texts, " +
          'and has your code too. "sunshine" is on his list of likely passwords.',
        code: `const ana = await hashPassword("sunshine", cost);
const ben = await hashPassword("sunshine", cost);`,
        ask: "What can the thief find out?",
        choices: [
          {
            id: "sees-same",
            text: "He sees that they share a password, with no guessing.",
            why:
              "That would be so without a salt. Each call takes a new random one, so the two " +
              "hashes have nothing in common.",
          },
          {
            id: "guesses-each",
            text: "He finds both, by testing his guess on each text.",
            right: true,
            why:
              "The salt is in the text, so he can test a guess just as the server does. But " +
              "each test is slow, and counts for one account only.",
          },
          {
            id: "nothing",
            text: "He finds nothing, since a hash cannot be turned back.",
            why:
              "He does not need to turn it back. He hashes a guess with the stored salt, and " +
              "compares. A hash only makes that slow.",
          },
        ],
      },
      {
        id: "salted-token",
        setting:
          "To be extra safe, someone hashes tokens in the same way as passwords. Ana signs in, " +
          "and then makes a call with her token. sessions is a Map.",
        code: `// When she signs in:
sessions.set(await hashPassword(token, cost), "Ana");
// When her call comes:
const user = sessions.get(await hashPassword(token, cost));`,
        ask: "What is user?",
        choices: [
          {
            id: "not-found",
            text: "undefined, for this call and for every later one",
            right: true,
            why:
              "Each hash has a new salt, so the key is never the same. A token's hash is for " +
              "looking up. It needs no salt, since a token is too random to guess.",
          },
          {
            id: "found",
            text: '"Ana", but each of her calls is now much slower',
            why:
              "The same text gives the same hash only with the same salt. A password's salt is " +
              "found by the account's name. Here there is no name to start from.",
          },
          {
            id: "found-later",
            text: 'undefined at first, and "Ana" when the hash is ready',
            why:
              "The hash is slow, but both lines await it. The session is in the Map before " +
              "her call comes. It is under another key.",
          },
        ],
      },
    ],
  },
  2: {
    cases: [
      {
        id: "only-listening",
        setting:
          "This server checks the token when a socket opens, and before each call, but at no other " +
          "time. Ana's socket is in private-club. She signs out in another tab. Then Ben writes in " +
          "the room. After that, her old socket tries to send a message.",
        ask: "What can the old socket still do?",
        choices: [
          {
            id: "nothing",
            text: "It does not get Ben's message, and cannot send.",
            why:
              "Signing out ends the session, but a socket does not close by itself. Ben's " +
              "message is his call, so only his token is checked for it.",
          },
          {
            id: "both",
            text: "It gets Ben's message, and can also send.",
            why:
              "That would be so if the token were checked only at the start. Sending is a call, " +
              "and the store no longer has her session.",
          },
          {
            id: "reads",
            text: "It gets Ben's message, but cannot send.",
            right: true,
            why:
              "A socket that only listens makes no calls, so nothing checks it. The server " +
              "must close it when its session ends.",
          },
        ],
      },
    ],
  },
  3: {
    cases: [
      {
        id: "forgotten-permission",
        setting:
          "The server has the lesson's guard. You add a method that is meant for moderators, and " +
          "forget to put it in permissions.ts.",
        code: 'service.method("count-sockets", {}, () => service.connections.size);',
        ask: "Who can call it?",
        choices: [
          {
            id: "everyone",
            text: "Everyone, even a guest",
            why:
              "The guard has no list of what is forbidden. It has a list of what is allowed, " +
              "and this method is not on it.",
          },
          {
            id: "signed-in",
            text: "All who have signed in",
            why:
              "Signing in says who you are. What you may do is a second question, and only a " +
              "permission answers it.",
          },
          {
            id: "moderators",
            text: "Only the moderators",
            why: "A moderator has no power of its own. That role also needs a permission for each method.",
          },
          {
            id: "nobody",
            text: "Nobody, in any role",
            right: true,
            why:
              "The guard refuses whatever no permission allows. So you find your mistake at " +
              "the first try, and no door was open meanwhile.",
          },
        ],
      },
      {
        id: "hidden-button",
        setting:
          "Another server checks tokens and Origin, but has no guard. Each method checks the role " +
          "itself, and delete-message forgets to. Its page shows Delete only to moderators. A guest " +
          "calls delete-message with curl, with no token and no Origin.",
        ask: "What happens to the message?",
        choices: [
          {
            id: "deleted",
            text: "It is deleted, just as it would be for a moderator.",
            right: true,
            why:
              "A hidden button stops nobody. A forgotten check leaves the door open, and the " +
              "page still seems to work, so nobody notices.",
          },
          {
            id: "no-token",
            text: "It stays, because the call comes with no token.",
            why:
              "A call with no token is not refused. It is a guest's call, and something must " +
              "still decide what a guest may do.",
          },
          {
            id: "no-origin",
            text: "It stays, because the call is not from the chat's page.",
            why:
              "The Origin check stops other sites' pages in a browser. A program such as curl " +
              "sends no Origin, or any that it likes.",
          },
        ],
      },
    ],
  },
} satisfies Questions;
