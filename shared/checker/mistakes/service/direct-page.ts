export const directPageMistakes = {
  "panel-missing": {
    why: "directPanel() adds the Direct button and its dialog. It must run exactly once.",
    hints: [
      "How often does your page call it?",
      "Look at the start of showFeature in on-page.ts.",
      "Keep const panel = directPanel() as its first line, and use panel everywhere else.",
    ],
  },
  "called-as-guest": {
    why: "meHooks also runs before anyone has signed in. Your page makes a call then, and the server refuses a guest.",
    hints: [
      "Who is me when the page has just opened?",
      "Look at the calls in the function that you push to meHooks.",
      "Make them only if me.id is set. For a guest, use an empty list and a count of 0.",
    ],
  },
  "list-not-shown": {
    why: "The server has these messages, and the page does not show them after signing in.",
    hints: [
      "When does your page ask for the list?",
      "At the start there is no socket yet, and nobody has signed in. Look at meHooks in stage 4.",
      'In a function that you push to meHooks, await client.call("direct-messages"). For each message, fill a panel.newItem(), and append its element to panel.list.',
    ],
  },
  "item-not-filled": {
    why: "The list has its items, and the messages' texts are not in them.",
    hints: [
      "What kind of value is item.text?",
      "It is an element, and so are item.from and item.to. Look at how you give each its text.",
      "Write item.text.textContent = …, with the field that the protocol calls message.",
    ],
  },
  "accounts-not-shown": {
    why: "Each item must say who wrote the message, and then to whom.",
    hints: [
      "Which parts of the item do you fill?",
      "Look at what panel.newItem() gives.",
      "Set the textContent of from, to and text, each from its own field of the message.",
    ],
  },
  "direct-shown-twice": {
    why: "The list has more items than there are messages.",
    hints: [
      "Which lines add an item, and how often does each run for one message?",
      "The list is loaded after every new socket. And the sender gets the notification too.",
      "Empty the list before you fill it again. Do not show the reply to send-direct as well.",
    ],
  },
  "shown-out-of-order": {
    why: "The oldest message comes first, and the newest last.",
    hints: [
      "At which end do you add an item?",
      "Look for prepend or reverse in on-page.ts.",
      "The server's list is in the right order already. Add each item with append.",
    ],
  },
  "missed-while-away": {
    why: "A notification is lost while the socket is closed. Only the list can bring that message.",
    hints: [
      "What does your page do when the line comes back?",
      "Look for anything that lets the list load only once.",
      "Load the whole list each time that meHooks runs.",
    ],
  },
  "shown-after-sign-out": {
    why: "After signing out, the page still shows something of the account's. The next person at this computer could read it.",
    hints: [
      "What does your code do when me.id is undefined?",
      "Look for an early return, or for a call that a guest is refused.",
      "For a guest, make no call. Empty the list, and the count too.",
    ],
  },
  "arrival-not-shown": {
    why: "The server sends direct-message, and the page does not show it.",
    hints: [
      "Which function of the page does the server call?",
      "Look for client.methods.set in on-page.ts. Compare the name with the protocol.",
      'Set "direct-message" to a function that shows its one argument, which is the message.',
    ],
  },
  "form-not-sent": {
    why: "Pressing the button must call send-direct once, with what is in the boxes at that moment.",
    hints: [
      "What happens when the form is submitted?",
      "Look for the submit listener of panel.form, and at the params that it sends.",
      'In the listener, call event.preventDefault(), read both boxes\' value, and await client.call("send-direct", { to, message, key }).',
    ],
  },
  "direct-box-not-emptied": {
    why: "The text stays in the box after it was sent, so it looks as if it had failed.",
    hints: [
      "When do you know that the message is stored?",
      "Look at the line after the await.",
      'Set panel.messageBox.value to "" there.',
    ],
  },
  "refusal-not-shown": {
    why: "The server refused the message, and the person is not told. A try catches only a call that is awaited.",
    hints: [
      "What does client.call do when a call is refused?",
      "Look for await inside a try, or for a catch on the promise.",
      "Catch the error, and give it to panel.showProblem.",
    ],
  },
  "refused-text-lost": {
    why: "The message was not sent, and its text is gone from the box.",
    hints: [
      "When do you empty the box?",
      "Look whether that line runs before the call has succeeded, or in a finally.",
      "Empty it only after the await, inside the try.",
    ],
  },
  "old-error-stays": {
    why: "The message was sent, and the page still shows the error of the try before.",
    hints: [
      "Which line takes an error away?",
      "Look at the start of your submit listener.",
      'Call panel.showProblem("") before each try.',
    ],
  },
  "retry-has-new-key": {
    why: "The second press had a new key, so the server took it for a new message.",
    hints: [
      "When is a key made?",
      "Look whether newKey() is inside the submit listener.",
      "Keep the key in a variable outside the listener. Make a new one at the form's input event.",
    ],
  },
  "key-kept-too-long": {
    why: "A new message went out with an old key. The server took it for a retry, and did not store it.",
    hints: [
      "When does the message in the form become another one?",
      "Look at each place where the key changes. Both boxes count.",
      "Make a new key at every input event of panel.form.",
    ],
  },
  "unread-not-shown": {
    why: "The page does not show the count when it has connected.",
    hints: [
      "When does your page call unread-direct?",
      "Look at the function that you push to meHooks.",
      "After the list, await that call, and set the textContent of panel.unread.",
    ],
  },
  "unread-out-of-date": {
    why: "The count on the page is not the server's. It must follow new messages and reading, in every tab, and be empty for 0.",
    hints: [
      "Which notifications can change the count?",
      "Look at your functions for direct-message and direct-read. A message counts if it is to you, whoever wrote it.",
      'In both, ask unread-direct again. Show "" in place of 0.',
    ],
  },
  "not-marked": {
    why: "Mark as read must mark every message that the page shows.",
    hints: [
      "Which id does the button send?",
      "Look for the click listener of panel.readButton, and at where that id is kept.",
      'Remember the id of each message that you show. On a click, call "read-direct" with the last one as upTo. An id is not a place in the list.',
    ],
  },
  "unseen-marked": {
    why: "A message that the page had not shown yet was marked as read, so nobody will notice it.",
    hints: [
      "What is the newest message that this page has shown?",
      "Look at the upTo that the button sends.",
      "Send that message's id, and no higher number.",
    ],
  },
} as const;
