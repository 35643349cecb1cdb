// The markup and styles of step 11's dialog.
export const BUTTON = `<button type="button" id="account">Sign in</button>`;

export const NOTICE = `<p id="session-notice" role="alert"></p>`;

export const DIALOG = `
<dialog id="account-dialog" aria-labelledby="account-title" data-once>
  <div class="top">
    <h2 id="account-title">Sign in</h2>
    <button type="button" id="account-close">Close</button>
  </div>
  <form id="sign-in-form" data-for="guest">
    <label>Account <input name="name" autocomplete="username" maxlength="40" required></label>
    <label>Password
      <input name="password" type="password" autocomplete="current-password" required>
    </label>
    <button value="sign-in" class="main">Sign in</button>
    <button value="register">Register</button>
  </form>
  <form id="create-form" data-for="member moderator">
    <label>New private room <input name="room" autocomplete="off" autocapitalize="none" required></label>
    <button value="create-room">Create</button>
  </form>
  <form id="members-form" data-for="member moderator">
    <label>Member of this room <input name="name" autocomplete="off" required></label>
    <button value="add-member">Add</button>
    <button value="remove-member">Remove</button>
  </form>
  <form id="code-form" data-for="member">
    <label>First moderator's code <input name="code" autocomplete="off" required></label>
    <button value="become-moderator">Use code</button>
  </form>
  <form id="role-form" data-for="moderator">
    <label>Change the role of <input name="name" autocomplete="off" required></label>
    <button value="moderator">Moderator</button>
    <button value="member">Member</button>
  </form>
  <form id="sign-out-form" data-for="member moderator">
    <button value="sign-out" class="main">Sign out</button>
  </form>
  <p id="account-note" role="status"></p>
</dialog>`;

export const STYLE = `
.chat header h1 { margin-right: auto; }
#account { max-width: min(11rem, 24vw); overflow: hidden; text-overflow: ellipsis; }
#session-notice:not(:empty) { padding: 0.45rem var(--side); background: var(--glow); font-size: 0.85rem; }
#user[readonly] { border-color: var(--line); background: var(--bubble); }
#account-dialog {
  width: min(27rem, 94vw); padding: 1.25rem; border: 1px solid var(--line); border-radius: 1.1rem;
  background: var(--card); color: var(--text); box-shadow: 0 1.2rem 3rem -1.2rem #10163a88;
}
#account-dialog::backdrop { background: #0e122088; }
#account-dialog .top { display: flex; align-items: center; justify-content: space-between; gap: 1rem; }
#account-dialog h2 { margin: 0; font-size: 1.1rem; overflow-wrap: anywhere; }
#account-dialog form:not([hidden]) {
  display: flex; flex-wrap: wrap; align-items: end; gap: 0.6rem 0.4rem; margin-top: 0.9rem;
}
#account-dialog label { flex: 1 1 8rem; }
#sign-in-form label { flex-basis: 100%; }
#account-dialog input { color: var(--text); font-size: 1rem; font-weight: 400; }
#account-dialog button { padding: 0 0.9rem; font-weight: 600; }
#account-dialog .main { border: 0; background: var(--accent); color: var(--on-accent); }
#account-dialog #account-close { min-height: 2rem; border: 0; color: var(--quiet); }
#members-form label { flex-basis: 5rem; white-space: nowrap; min-width: 0; }
#members-form input { display: block; }
#account-note { color: var(--good); font-size: 0.9rem; }
#account-note:not(:empty) { margin-top: 0.8rem; }
#account-note.bad { color: var(--bad); }
/* The header has the account's name too, and a phone needs the room for messages. */
@media (max-width: 34rem) { #composer .field:has(#user:read-only) { display: none; } }`;
