;;; yangls-data.el --- yangls in XML and JSON instance data  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Add `yangls-data-eglot' or `yangls-data-lsp' to `find-file-hook'.  They
;; attach yangls, beside any other server, to XML and JSON that may be data of
;; a module.  Only the server knows whether it is.

;;; Code:

(require 'yangls)
(require 'yangls-beside)

;;;; Which buffers

(defconst yangls-data--telling-length 65536
  "Whose data a document is shows within so many characters.")

(defconst yangls-data--max-entries 5000
  "How many files and folders a search for modules looks at.")

(defun yangls-data--language ()
  "Return the language of the visited file, if that is local XML or JSON."
  (and buffer-file-name
       (not (file-remote-p buffer-file-name))
       (car (member (downcase (or (file-name-extension buffer-file-name) "")) '("xml" "json" "jsonc")))))

(defun yangls-data--starts-with-p (regexp)
  "Return non-nil if REGEXP matches near the start of the buffer."
  (save-excursion
    (save-restriction
      (widen)
      (goto-char (point-min))
      (let ((case-fold-search t))
        (re-search-forward regexp yangls-data--telling-length t)))))

(defun yangls-data--modules-near-p ()
  "Return non-nil if a short search of the project finds a module or settings."
  (let ((folders (list (or (locate-dominating-file default-directory ".git")
                           (locate-dominating-file default-directory "yangls.toml")
                           default-directory)))
        (seen 0)
        found)
    (while (and folders (not found) (< seen yangls-data--max-entries))
      (let* ((folder (pop folders))
             ;; Completion tells the folders without a call for each file.
             (names (ignore-error file-error (file-name-all-completions "" folder))))
        (cl-incf seen (1+ (length names)))
        (setq found (seq-some (apply-partially #'string-match-p "\\.\\(yang\\|yin\\)\\'\\|\\`yangls\\.toml\\'") names)
              folders (nconc folders
                             (cl-loop for name in names
                                      when (and (directory-name-p name)
                                                (not (string-match-p "\\`\\(\\.\\|node_modules/\\)" name)))
                                      collect (concat folder name))))))
    found))

(defun yangls-data--looks-like-data-p (language)
  "Return non-nil if the text, which is in LANGUAGE, looks like data of a module."
  (rx-let ((name (seq (any alpha "_") (* (any alnum "_.-"))))
           (gap (* (any " \t\r\n")))
           (namespace (seq "xmlns" (? ":" name) gap "=" gap (any "\"'"))))
    (if (equal language "xml")
        (or (yangls-data--starts-with-p (rx namespace (or "urn:" (seq (* (not (any "\"'"))) "yang"))))
            (and (yangls-data--starts-with-p (rx namespace))
                 (yangls-data--modules-near-p)))
      ;; A name with its module comes first, or holds other nodes.  The scripts of package.json do neither.
      (yangls-data--starts-with-p (rx (or (seq buffer-start gap "{" gap "\"" (? "@") name ":")
                                          (seq "\"" name ":" name "\"" gap ":" gap (any "{["))))))))

(defun yangls-data--settings-name-data-p ()
  "Return non-nil if the nearest yangls.toml has a [[data]] entry."
  (when-let* ((folder (locate-dominating-file default-directory "yangls.toml")))
    (with-temp-buffer
      (ignore-error file-error (insert-file-contents (expand-file-name "yangls.toml" folder)))
      (re-search-forward "^[ \t]*\\(\\[\\[[ \t]*data[ \t]*]]\\|data[ \t]*=\\)" nil t))))

(defun yangls-data--wanted-p ()
  "Return non-nil if the buffer may be data, and the server is installed."
  (when-let* ((language (yangls-data--language)))
    (or yangls--in-data
        (setq yangls--in-data
              (and (executable-find yangls-program)
                   (or (yangls-data--looks-like-data-p language) (yangls-data--settings-name-data-p))
                   t)))))

(defun yangls-data--now-p (attach)
  "Return non-nil if the buffer may be data.  Else call ATTACH after each save."
  (when (yangls-data--language)
    (let ((wanted (yangls-data--wanted-p)))
      (if wanted
          (remove-hook 'after-save-hook attach t)
        (add-hook 'after-save-hook attach nil t))
      wanted)))

;;;; Eglot

;;;###autoload
(defun yangls-data-eglot ()
  "If the buffer may be instance data, show it to the yangls that Eglot runs."
  (when (yangls-data--now-p #'yangls-data-eglot)
    (yangls-beside-mode 1)))

;;;; lsp-mode

(defvar lsp-clients)
(defvar lsp-diagnostics-updated-hook)
(defvar lsp-mode)
(defvar lsp--buffer-workspaces)
(defvar lsp--cur-workspace)
(declare-function lsp "ext:lsp-mode")
(declare-function lsp--workspace-server-id "ext:lsp-mode")
(declare-function lsp-diagnostics--flymake-after-diagnostics "ext:lsp-diagnostics")
(declare-function lsp-disconnect "ext:lsp-mode")
(declare-function lsp-get "ext:lsp-protocol")
(declare-function lsp-merge "ext:lsp-protocol")
(declare-function lsp-put "ext:lsp-protocol")
(declare-function lsp-stdio-connection "ext:lsp-mode")
(declare-function lsp-workspaces "ext:lsp-mode")
(declare-function make-lsp-client "ext:lsp-mode" t t)

(defconst yangls-data--capabilities
  '(:textDocumentSync :diagnosticProvider :completionProvider :hoverProvider :definitionProvider :codeActionProvider)
  "What yangls does in XML and JSON.  The rest is for other servers.")

(defun yangls-data--workspace ()
  "Return the connection of lsp-mode to yangls, among those of the buffer."
  (seq-find (lambda (workspace) (eq (lsp--workspace-server-id workspace) 'yangls)) (lsp-workspaces)))

;;;###autoload
(defun yangls-data-lsp ()
  "If the buffer may be instance data, start lsp-mode with yangls as an add-on."
  (when (and (yangls-data--now-p #'yangls-data-lsp) (not (bound-and-true-p lsp--buffer-deferred)))
    (require 'lsp-mode)
    (unless (yangls-data--workspace)
      (when lsp-mode (lsp-disconnect))
      (lsp))))

(defun yangls-data--limit-capabilities (original)
  "Call ORIGINAL, but in data let yangls add only to what other servers can do."
  (let ((own (and yangls--in-data (yangls-data--workspace))))
    (if (not own)
        (funcall original)
      (cl-flet ((capabilities-of (workspaces)
                  (let ((lsp--cur-workspace nil) (lsp--buffer-workspaces workspaces))
                    (funcall original))))
        ;; Merging makes a copy, which may be changed.
        (let ((all (lsp-merge (capabilities-of (remq own (lsp-workspaces))) (capabilities-of nil)))
              (offered (capabilities-of (list own))))
          (dolist (key yangls-data--capabilities all)
            (when (and (lsp-get offered key) (not (lsp-get all key)))
              (setq all (lsp-put all key (lsp-get offered key))))))))))

(defun yangls-data--show-diagnostics ()
  "Update Flymake in each buffer of data, with what all its servers say.
By itself lsp-mode updates the current buffer, with what one server said last."
  (dolist (buffer (buffer-list))
    (when (buffer-local-value 'yangls--in-data buffer)
      (with-current-buffer buffer
        (when (memq #'lsp-diagnostics--flymake-after-diagnostics lsp-diagnostics-updated-hook)
          (let ((lsp--cur-workspace nil))
            (lsp-diagnostics--flymake-after-diagnostics)))))))

(with-eval-after-load 'lsp-mode
  (advice-add 'lsp--server-capabilities :around #'yangls-data--limit-capabilities)
  (add-hook 'lsp-diagnostics-updated-hook #'yangls-data--show-diagnostics)
  ;; With the same id it shares the process of the modules, but `lsp-register-client' would replace theirs.
  (puthash 'yangls-data
           (make-lsp-client :server-id 'yangls
                            :new-connection (lsp-stdio-connection #'yangls--command)
                            :activation-fn (lambda (&rest _) (yangls-data--wanted-p))
                            :add-on? t)
           lsp-clients))

(provide 'yangls-data)
;;; yangls-data.el ends here
